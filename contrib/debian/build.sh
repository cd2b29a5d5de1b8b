#!/bin/sh
# Packs a tree that `make install prefix=/usr` has filled. `make deb` calls it.
# usage: build.sh TREE VERSION FOLDER
set -eu

here=$(cd "$(dirname "$0")" && pwd)
tree=$(cd "$1" && pwd)
version=$2
folder=$3
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-Shoal developers} <${DEBEMAIL:-shoal@localhost}>"

strip "$tree/usr/bin/shoal"
find "$tree/usr/share/man" -type f -exec gzip -9n {} +
mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"

# dpkg-shlibdeps wants to stand in a source package.
mkdir "$tree/debian"
printf 'Source: shoal\n\nPackage: shoal\nArchitecture: any\n' >"$tree/debian/control"
depends=$(cd "$tree" && dpkg-shlibdeps -O usr/bin/shoal 2>/dev/null | sed 's/^shlibs:Depends=//')
rm -r "$tree/debian"
[ -n "$depends" ] || { echo "build.sh: dpkg-shlibdeps failed; run 'make setup deb'" >&2; exit 1; }

size=$(du -sk "$tree" | cut -f1)
mkdir -m 755 "$tree/DEBIAN"
sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" -e "s/@SIZE@/$size/" \
	-e "s#@MAINTAINER@#$maintainer#" -e "s#@DEPENDS@#$depends#" "$here/control" >"$tree/DEBIAN/control"
(cd "$tree" && find usr -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$tree" "$folder/shoal_${version}_$architecture.deb"
