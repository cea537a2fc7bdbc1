/*
 * fosam-hci check|open|take INDEX
 *
 * Lends one Bluetooth adapter to its caller, as H4 on stdin and stdout, and hands it back to the system when
 * stdin closes, however the caller ended. The kernel's user channel needs CAP_NET_ADMIN; this file is all
 * the code that holds it. It reads the length of a packet and nothing else, and nothing from the air at all.
 *
 *   check  only says, by its exit status, what `open` would do
 *   open   refuses an adapter that the system is using
 *   take   takes it from the system
 */
#define _GNU_SOURCE
#include <errno.h>
#include <linux/capability.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

/* From the kernel's hci_sock.h, so that building needs no Bluetooth headers. */
#define BTPROTO_HCI 1
#define HCIDEVUP _IOW('H', 201, int)
#define HCIDEVDOWN _IOW('H', 202, int)
#define HCIGETDEVINFO _IOR('H', 211, int)
#define HCIGETCONNINFO _IOR('H', 213, int)
enum { CHANNEL_RAW, CHANNEL_USER };
struct hci_address { sa_family_t family; uint16_t index, channel; };
struct hci_info { uint16_t index; char name[8]; uint8_t address[6]; uint32_t flags; uint8_t rest[128]; };
#define FLAG_UP 1u

enum { DONE, FAILED, NO_ADAPTER = 10, SWITCHED_OFF, NO_PERMISSION, IN_USE, BUSY };
enum { H4_COMMAND = 1, H4_ACL = 2 };

static int status_of(int error) {
  switch (error) {
    case ENODEV: case EAFNOSUPPORT: case EPIPE: case EBADFD: return NO_ADAPTER;
    case ERFKILL: case ENETDOWN: return SWITCHED_OFF;
    case EPERM: case EACCES: return NO_PERMISSION;
    case EBUSY: case EUSERS: return BUSY;
    default: return FAILED;
  }
}

static int may_administer(void) {
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3, 0 };
  struct __user_cap_data_struct sets[2];
  return syscall(SYS_capget, &header, sets) == 0 && (sets[0].effective & (1u << CAP_NET_ADMIN));
}

static int bound_socket(uint16_t index, uint16_t channel) {
  struct hci_address address = { AF_BLUETOOTH, index, channel };
  int fd = socket(AF_BLUETOOTH, SOCK_RAW, BTPROTO_HCI);
  return fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof address) < 0 ? -1 : fd;
}

/* The length of the packet at the start of `bytes`: 0 until all of it is there, -1 if it is no packet. */
static long packet_length(const uint8_t *bytes, size_t held) {
  size_t length;
  if (held < 4) return 0;
  if (bytes[0] == H4_COMMAND) length = 4 + bytes[3];
  else if (bytes[0] != H4_ACL) return -1;
  else if (held < 5) return 0;
  else length = 5 + (bytes[3] | bytes[4] << 8);
  return length <= held ? (long)length : 0;
}

static int carry(int adapter, const sigset_t *while_waiting) {
  static uint8_t down[5 + 65535], up[5 + 65535];
  struct pollfd ends[] = { { STDIN_FILENO, POLLIN, 0 }, { adapter, POLLIN, 0 } };
  size_t held = 0;
  while (ppoll(ends, 2, NULL, while_waiting) > 0) {
    if (ends[1].revents) {
      ssize_t count = read(adapter, up, sizeof up);
      if (count <= 0) return status_of(errno);
      if (write(STDOUT_FILENO, up, count) != count) return DONE;
    }
    if (ends[0].revents) {
      ssize_t count = read(STDIN_FILENO, down + held, sizeof down - held);
      if (count <= 0) return DONE;
      held += count;
      /* The kernel takes exactly one packet a write. */
      for (long length; (length = packet_length(down, held)) != 0;) {
        if (length < 0) return FAILED;
        if (write(adapter, down, length) < 0) return status_of(errno);
        held -= length;
        memmove(down, down + length, held);
      }
    }
  }
  return DONE;
}

static void interrupt(int number) { (void)number; }

/* A signal to stop may end the wait in `carry` and nothing else, so the adapter is always handed back. */
static void defer_signals(sigset_t *before) {
  static const int stops[] = { SIGINT, SIGTERM, SIGHUP };
  sigset_t deferred;
  sigemptyset(&deferred);
  for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
    sigaddset(&deferred, stops[i]);
    signal(stops[i], interrupt);
  }
  signal(SIGPIPE, SIG_IGN);
  sigprocmask(SIG_BLOCK, &deferred, before);
}

/* Closing the channel does not stop every controller from advertising. */
static void silence(int adapter) {
  static const uint8_t reset[] = { H4_COMMAND, 0x03, 0x0c, 0 };
  if (write(adapter, reset, sizeof reset) > 0) usleep(100000);
}

int main(int argc, char **argv) {
  if (argc != 3) return FAILED;
  int check = !strcmp(argv[1], "check"), take = !strcmp(argv[1], "take");
  char *end;
  unsigned long index = strtoul(argv[2], &end, 10);
  if (!(check || take || !strcmp(argv[1], "open")) || end == argv[2] || *end || index >= 0xffff) return FAILED;

  struct hci_info info = { .index = index };
  uint8_t no_connection[64] = { 0 };
  int control = bound_socket(index, CHANNEL_RAW);
  if (control < 0 || ioctl(control, HCIGETDEVINFO, &info) < 0) return status_of(errno);
  if (!may_administer()) return NO_PERMISSION;
  /* While someone has the user channel, the kernel turns down even a question about connections. */
  if (ioctl(control, HCIGETCONNINFO, no_connection) < 0 && errno == EBUSY) return BUSY;
  int was_up = info.flags & FLAG_UP;
  if (was_up && !take) return IN_USE;
  if (check) return DONE;

  sigset_t while_waiting;
  defer_signals(&while_waiting);
  if (was_up && ioctl(control, HCIDEVDOWN, index) < 0) return status_of(errno);
  int adapter = bound_socket(index, CHANNEL_USER);
  int status = adapter < 0 ? status_of(errno) : carry(adapter, &while_waiting);
  if (adapter >= 0) {
    silence(adapter);
    close(adapter);
  }
  if (was_up) ioctl(control, HCIDEVUP, index);
  return status;
}
