# The Debian package, unpacked outside the checkout, has working programs, completion and library.
source "$(dirname "$0")/common.sh"

cpack --config "$build_dir/CPackConfig.cmake" -B package
contains libgomp dpkg-deb --field package/cutdensity_*.deb Depends
dpkg-deb --extract package/cutdensity_*.deb root
check_installed "$scratch/root/usr"

grep -q '^License: Expat' root/usr/share/doc/cutdensity/copyright
for page in root/usr/share/doc/cutdensity/{.,docs}/*.md; do
  for link in $(grep -oP '\]\(\K(?!https?:)[^)#]+' "$page"); do ls -d "$(dirname "$page")/$link" >/dev/null; done
done

# A user's own headers of the same names come first, and must not be read.
for header in support/errors.hpp io/config.hpp numeric/exact.hpp; do
  mkdir -p "own/$(dirname $header)" && echo '#error not ours' >"own/$header"
done
# Every header that a release has installed still compiles, each by itself.
while read -r header; do
  echo "#include <$header>" | ${CXX:-c++} -std=c++20 -fsyntax-only -Iown -Iroot/usr/include -x c++ -
done <"$source_dir/tests/released/headers.txt"

source root/usr/share/bash-completion/completions/cutdensity
completed() {
  COMP_WORDS=("${program:-cutdensity}" "$@")
  COMP_CWORD=$#
  _cutdensity root/usr/bin/cutdensity
  echo "${COMPREPLY[*]}"
}
[ "$(completed ver)" = verify ]
[ "$(completed verify --gr)" = --grid-bits ]
[ "$(completed verify --method ad)" = adaptive ]
[ "$(completed verify --method = ad)" = adaptive ]
[ "$(completed verify 1.29)" = 1.2965 ]
[ "$(completed verify --output 1.29)" = '' ]
[ "$(completed optimize --from 1.29)" = 1.2965 ]
[ "$(completed optimize --schemes single-threshold,desc)" = single-threshold,descending-thresholds ]
[ "$(program=cutdensity-recheck completed --pr)" = --print ]
# Every option in a command's help is offered.
for command in $(completed '' | sed 's/ --.*//') recheck; do
  if [ $command = recheck ]; then help=(root/usr/bin/cutdensity-recheck); else help=(root/usr/bin/cutdensity $command); fi
  for option in $("${help[@]}" --help | grep -oP '^ +(-h, *)?\K--[a-z-]+'); do contains "$option" completed $command --; done
done

for project in docs/example tests/released/example; do build_example $project -DCMAKE_PREFIX_PATH="$scratch/root/usr"; done
