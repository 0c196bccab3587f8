# Written by dcatalyst deploy.
# Copies the launcher's results into a folder (default: out), once the launcher has ended.
# For another namespace or context, set KUBECTL, as in KUBECTL='kubectl -n training'.
set -eu
out=${1:-out}
mkdir -p "$out"
archive=$(mktemp "$out/.download.XXXXXX")
trap 'rm -f "$archive"' EXIT

sh "$(dirname "$0")/shell.sh" tar -czf - -C /work/out --exclude=.lock . >"$archive"
# A transfer that was cut short must not replace an earlier model.
gzip -t <"$archive"
tar -xozf "$archive" -C "$out"
echo "$out/model.txt"
