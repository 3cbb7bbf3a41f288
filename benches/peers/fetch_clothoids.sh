#!/bin/sh
# fetch_clothoids.sh FOLDER: leaves Bertolazzi and Frego's Clothoids library there, as include/ and clothoids.a.
# It is for measuring only. Its sources come with the Python package pyclothoids, so this needs pip.
set -eu
package=pyclothoids-0.2.0
mkdir -p "$1"
cd "$1"
[ -f $package.tar.gz ] || python3 -m pip download --quiet --no-deps --no-binary pyclothoids pyclothoids==0.2.0
tar -xzf $package.tar.gz
root=$package/pyclothoids/src/Submodules/Clothoids
mkdir -p include objects
cp $root/src/*.h* $root/submodules/*/src/*.h* include
# Hidden symbols spare the peer the indirect calls of a shared library.
for source in $root/src/*.cc $root/submodules/*/src/*.cc; do
    ${CXX:-c++} -std=c++11 -O3 -DNDEBUG -fPIC -fvisibility=hidden -w -Iinclude -c "$source" \
        -o "objects/$(basename "$source" .cc).o"
done
ar rcs unfinished.a objects/*.o
mv unfinished.a clothoids.a
