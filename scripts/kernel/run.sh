#!/usr/bin/env bash
# Runs check.mjs on Debian's kernel under QEMU, with virtual controllers on hci_vhci and bluetoothd running.
# On x86-64 Debian, after `npm run build` and:
#   apt-get install qemu-system-x86 busybox-static cpio gcc libcap2-bin libglib2.0-0 libdw1 libapparmor1
# The guest sees this machine's programs and the checkout, read-only, and has no network.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
cache=$root/.cache/kernel
node=$(realpath "$(command -v node)")
"$root/scripts/emulator/build.sh"

if [[ ! -d $cache/debian ]]; then
  rm -rf "$cache" && mkdir -p "$cache/unpacked" && cd "$cache"
  kernel=$(apt-cache depends linux-image-amd64 | awk '/Depends/ { print $2 }')
  apt-get download -qq "$kernel" bluez dbus-bin dbus-daemon libdbus-1-3
  for package in *.deb; do dpkg-deb --extract "$package" unpacked && rm "$package"; done
  mv unpacked debian
fi

image=$(mktemp -d)
trap 'rm -rf "$image" "$image".{cpio,log}' EXIT
mkdir -p "$image"/{boot,dev,proc,sys,run,tmp,var/lib,lower,upper,work}
cp "$(command -v busybox)" "$image/boot/"
(cd "$cache/debian" && cp -r --parents -t "$image" \
  lib/modules/*/kernel/{crypto,lib/crc16.ko*,drivers/virtio,drivers/bluetooth/hci_vhci.ko*} \
  lib/modules/*/kernel/{net/{9p,bluetooth,rfkill},fs/{9p,netfs,fscache,overlayfs}})

shares=() mounts=
for folder in /etc "$(dirname "$node")" "$root" "$(realpath "$root/node_modules")" /usr; do
  tag=share${#shares[@]}
  shares+=(-virtfs "local,path=$folder,mount_tag=$tag,security_model=none,readonly=on,multidevs=remap")
  [[ $folder == /usr ]] && folder=/lower
  mounts+="mkdir -p '$folder'; mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 $tag '$folder'; "
done

cat >"$image/init" <<INIT
#!/boot/busybox sh
/boot/busybox --install -s /boot; export PATH=/boot
mount -t devtmpfs dev /dev; mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t tmpfs tmp /tmp
mkdir /dev/pts; mount -t devpts pts /dev/pts; chmod 755 /; depmod
for module in virtio_pci 9pnet_virtio 9p overlay ecb cmac ecdh_generic hci_vhci; do modprobe \$module; done
$mounts
mkdir -p /usr; mount -t overlay -o lowerdir=/lower,upperdir=/upper,workdir=/work usr /usr
mv /lib /lib.boot; for folder in bin sbin lib lib64; do ln -s usr/\$folder /\$folder; done
export LD_LIBRARY_PATH='$cache/debian/lib/x86_64-linux-gnu'
PATH=/usr/bin:/usr/sbin '$node' '$root/scripts/kernel/check.mjs' '$cache/debian'
poweroff -f
INIT
chmod +x "$image/init"
(cd "$image" && find . | cpio --quiet --create --format newc >"$image.cpio")

timeout 1800 qemu-system-x86_64 -accel tcg -smp 2 -m 3G -nic none -no-reboot \
  -display none -serial stdio -kernel "$cache"/debian/boot/vmlinuz-* -initrd "$image.cpio" \
  -append 'console=ttyS0 quiet cryptomgr.notests panic=-1' "${shares[@]}" </dev/null | tee "$image.log"
grep -q '^All passed' "$image.log"
