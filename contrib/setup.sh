#!/bin/sh
# Installs whichever of the named Debian packages are missing. `make setup` calls it.
set -eu

if ! command -v dpkg-query >/dev/null 2>&1; then
	echo "setup: this is not a Debian system; install the equivalents of: $*"
	exit 0
fi

missing=
for package in "$@"; do
	dpkg-query -W -f '${db:Status-Abbrev}\n' "$package" 2>/dev/null | grep -q '^ii' ||
		missing="$missing $package"
done
if [ -z "$missing" ]; then
	echo "setup: every package is already installed"
	exit 0
fi

as_root=
if [ "$(id -u)" -ne 0 ]; then
	if ! command -v sudo >/dev/null 2>&1; then
		echo "setup: as root, run: apt-get install$missing" >&2
		exit 1
	fi
	as_root=sudo
fi

echo "setup: installing with ${as_root:+sudo }apt-get:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
