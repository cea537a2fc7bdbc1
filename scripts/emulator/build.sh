#!/usr/bin/env bash
# Builds .cache/emulator/air from air.c and Debian's copy of BlueZ. Its last line on failure says why.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cache=$here/../../.cache/emulator
[[ $cache/air -nt $here/air.c && $cache/air -nt $0 ]] && exit

for tool in apt-get dpkg-deb cc bzip2; do
  command -v $tool >/dev/null || { echo "Building the emulator takes $tool, on Debian or Ubuntu." >&2; exit 1; }
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
apt-get download -qq bluez-source 2>/dev/null || { echo "The package bluez-source could not be fetched." >&2; exit 1; }
dpkg-deb --extract bluez-source_*.deb package
tar --extract --file package/usr/src/bluez.tar.* --strip-components 1

mkdir -p "$cache"
cc -O1 -w -I. -o "$cache/air" "$here/air.c" lib/bluetooth.c src/shared/{queue,util,ecc}.c ||
  { echo "The emulator does not compile against this version of BlueZ." >&2; exit 1; }
