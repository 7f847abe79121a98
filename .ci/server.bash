# Sourced by the other scripts. Gives them $scratch, and `serve COMMAND…`, which starts a server on loopback and sets $url.
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server"; }; rm -rf "$scratch"' EXIT

serve() {
  HOST=127.0.0.1 PORT=0 DATA_DIR="$scratch/data" "$@" serve >"$scratch/log" &
  server=$!
  for _ in $(seq 300); do
    sleep 0.1
    url=$(grep -om1 'http://127.0.0.1:[0-9]*' "$scratch/log") && return
  done
  echo 'The server did not start.' >&2
  return 1
}
