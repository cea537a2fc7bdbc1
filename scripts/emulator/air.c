/*
 * BlueZ's emulated controllers, all within earshot of each other.
 *
 *   air socket PATH   one controller for each connection to a Unix socket, speaking H4
 *   air vhci COUNT    COUNT controllers for this machine's kernel
 *
 * It prints "ready", and then the permanent address of each controller that it makes. BlueZ's source is
 * included as it is; where it expects a controller to have one connection, `receive` makes up for that.
 */
#include "emulator/btdev.c"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SUPERVISION_TIMEOUT 0x08

struct host {
  struct btdev *controller;
  int fd;
  size_t held;
  uint8_t bytes[5 + 65535];
};

static struct host hosts[MAX_BTDEV_ENTRIES];

/* BlueZ's cryptography wants a kernel interface that containers lack, and nothing here pairs or inquires. */
struct bt_crypto *bt_crypto_new(void) { return (struct bt_crypto *)hosts; }
void bt_crypto_unref(struct bt_crypto *crypto) {}
bool bt_crypto_random_bytes(struct bt_crypto *crypto, void *bytes, uint8_t count) { return false; }
bool bt_crypto_e(struct bt_crypto *crypto, const uint8_t key[16], const uint8_t in[16], uint8_t out[16]) { return false; }
bool bt_crypto_ah(struct bt_crypto *crypto, const uint8_t key[16], const uint8_t r[3], uint8_t hash[3]) { return false; }
unsigned int timeout_add(unsigned int ms, timeout_func_t run, void *data, timeout_destroy_func_t destroy) { return 0; }
void timeout_remove(unsigned int id) {}

/* A host that falls too far behind loses its controller, rather than a packet or everyone's time. */
static void to_host(const struct iovec *parts, int count, void *data) {
  struct host *host = data;
  if (writev(host->fd, parts, count) < 0) shutdown(host->fd, SHUT_RDWR);
}

static void time_out_at_peer(void *data, void *unused) {
  struct btdev_conn *peer = ((struct btdev_conn *)data)->link;
  if (peer) disconnect_complete(peer->dev, peer->handle, BT_HCI_ERR_SUCCESS, SUPERVISION_TIMEOUT);
}

static void reserve_handle(void *data, void *other) {
  uint16_t handle = ((struct btdev_conn *)data)->handle;
  if (!queue_find(((struct btdev *)other)->conns, match_handle, UINT_TO_PTR(handle))) conn_new(other, handle, 0);
}

static bool is_reservation(const void *data, const void *unused) { return !((struct btdev_conn *)data)->link; }

/*
 * BlueZ gives both ends the caller's handle, so it must be free at both. It also stops the caller from
 * advertising, which a real controller does not.
 */
static void dial(struct btdev *caller, const uint8_t *packet, size_t length) {
  const struct bt_hci_cmd_le_create_conn *order = (const void *)(packet + 4);
  struct btdev *callee = find_btdev_by_bdaddr_type(order->peer_addr, order->peer_addr_type);
  uint8_t advertising = caller->le_adv_enable;
  if (callee) {
    queue_foreach(caller->conns, reserve_handle, callee);
    queue_foreach(callee->conns, reserve_handle, caller);
  }
  btdev_receive_h4(caller, packet, length);
  caller->le_adv_enable = advertising;
  queue_remove_all(caller->conns, is_reservation, hosts, free);
  if (callee) queue_remove_all(callee->conns, is_reservation, hosts, free);
}

static void receive(struct btdev *controller, const uint8_t *packet, size_t length) {
  uint16_t opcode = packet[0] == BT_H4_CMD_PKT ? get_le16(packet + 1) : 0;
  if (opcode == BT_HCI_CMD_RESET) queue_foreach(controller->conns, time_out_at_peer, NULL);
  if (opcode == BT_HCI_CMD_LE_CREATE_CONN) dial(controller, packet, length);
  else btdev_receive_h4(controller, packet, length);
}

static void plug_in(int fd) {
  static uint16_t serial = 0x5e00;
  struct host *host = hosts;
  while (host < hosts + MAX_BTDEV_ENTRIES && host->controller) host++;
  if (host == hosts + MAX_BTDEV_ENTRIES) {
    close(fd);
    return;
  }
  host->controller = btdev_create(BTDEV_TYPE_BREDRLE, serial++);
  host->fd = fd;
  host->held = 0;
  btdev_set_send_handler(host->controller, to_host, host);
  for (int i = 5; i >= 0; i--) printf("%02x%c", host->controller->bdaddr[i], i ? ':' : '\n');
}

static void unplug(struct host *host) {
  queue_foreach(host->controller->conns, time_out_at_peer, NULL);
  queue_remove_all(host->controller->conns, NULL, NULL, conn_remove);
  btdev_destroy(host->controller);
  host->controller = NULL;
  close(host->fd);
}

static void serve(struct host *host) {
  uint8_t *bytes = host->bytes;
  ssize_t count = read(host->fd, bytes + host->held, sizeof host->bytes - host->held);
  if (count <= 0) {
    unplug(host);
    return;
  }
  for (host->held += count; host->held >= 4;) {
    size_t length = bytes[0] == BT_H4_CMD_PKT ? 4 + bytes[3] : 5 + get_le16(bytes + 3);
    if (length > host->held) return;
    receive(host->controller, bytes, length);
    memmove(bytes, bytes + length, host->held -= length);
  }
}

static int listen_on(const char *path) {
  struct sockaddr_un address = { AF_UNIX };
  int fd = socket(AF_UNIX, SOCK_STREAM, 0);
  strncpy(address.sun_path, path, sizeof address.sun_path - 1);
  if (bind(fd, (struct sockaddr *)&address, sizeof address) < 0 || listen(fd, MAX_BTDEV_ENTRIES) < 0) exit(1);
  return fd;
}

static void accept_host(int listener) {
  int room = 4 << 20, fd = accept(listener, NULL, NULL);
  if (setsockopt(fd, SOL_SOCKET, SO_SNDBUFFORCE, &room, sizeof room) < 0)
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
  fcntl(fd, F_SETFL, O_NONBLOCK);
  plug_in(fd);
}

static int open_vhci(void) {
  uint8_t request[] = { 0xff, 0 }, answer[4];
  int fd = open("/dev/vhci", O_RDWR);
  if (write(fd, request, sizeof request) < 0 || read(fd, answer, sizeof answer) < 0) exit(1);
  return fd;
}

int main(int argc, char **argv) {
  if (argc != 3) return 1;
  int listener = strcmp(argv[1], "socket") ? -1 : listen_on(argv[2]);
  signal(SIGPIPE, SIG_IGN);
  setlinebuf(stdout);
  puts("ready");
  for (int left = listener < 0 ? atoi(argv[2]) : 0; left > 0; left--) plug_in(open_vhci());

  for (;;) {
    /* Watching stdin ends this with whoever started it. */
    struct pollfd fds[2 + MAX_BTDEV_ENTRIES] = { { STDIN_FILENO, POLLIN }, { listener, POLLIN } };
    for (int i = 0; i < MAX_BTDEV_ENTRIES; i++)
      fds[2 + i] = (struct pollfd){ hosts[i].controller ? hosts[i].fd : -1, POLLIN };
    if (poll(fds, 2 + MAX_BTDEV_ENTRIES, -1) < 0 || fds[0].revents) return 0;
    for (int i = 0; i < MAX_BTDEV_ENTRIES; i++)
      if (fds[2 + i].revents) serve(&hosts[i]);
    if (fds[1].revents) accept_host(listener);
  }
}
