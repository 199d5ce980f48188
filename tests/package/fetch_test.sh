#!/usr/bin/env bash
# Another project takes the codec from a git URL, on a machine where no library can be found.
# shellcheck source=tests/package/scratch.sh
. "$(dirname "$0")/scratch.sh"
needs git

# A repository of the files as they are now, committed or not.
mkdir origin
cp -r "$here"/../../{CMakeLists.txt,app,core,installer,resources,tests,ui} origin
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null
git -C origin init --quiet --initial-branch main
git -C origin add .
git -C origin -c user.name=test -c user.email=test@localhost commit --quiet --message Sources

cmake -S "$here/consumer" -B consumer -G Ninja -DFIVEFOLD_URL="file://$scratch/origin" -DBUILD_TESTING=ON \
    -DCMAKE_DISABLE_FIND_PACKAGE_{Qt6,PkgConfig,fmt,CLI11}=ON -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
    --no-warn-unused-cli --log-level=WARNING
cmake --build consumer
expect "What the example prints" "D2 and D5 were wrong" "$(consumer/example)"
consumer/promises
cmake --install consumer --prefix installed >/dev/null
[ ! -e installed ] || fail "The codec installs files along with the project that fetched it."
