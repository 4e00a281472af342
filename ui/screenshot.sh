#!/bin/sh
# Photographs each page of the real window while it plays the demo, on a private
# X server and a private JACK server. Needs Xvfb, xdotool, jackd and ImageMagick.
#
#   [SCREEN=1366x768] [SCALE=1] ui/screenshot.sh [PROGRAM [PICTURE [PRESET]]]
#
# PICTURE is the Perform page. The others lie beside it: window-sound.png and so on.
set -eu

program=${1:-bin/stringphone}
picture=${2:-docs/pictures/window.png}
preset=${3:-stringphone}
screen=${SCREEN:-1366x768}
moment=4.9 # seconds into the demo, in the middle of a sung vowel

scratch=$(mktemp -d)
started=
finish() {
	for process in $started; do
		kill "$process" 2>/dev/null && wait "$process" 2>/dev/null || true
	done
	rm -rf "$scratch"
}
trap finish EXIT
trap 'exit 1' INT TERM

# start runs a command in the background. The last started is the first stopped.
start() {
	"$@" >>"$scratch/log" 2>&1 &
	started="$! $started"
}

# await repeats a command until it succeeds, for half a minute at most.
await() {
	for _ in $(seq 300); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.1
	done
	echo "screenshot.sh: gave up waiting for: $*" >&2
	cat "$scratch/log" >&2
	exit 1
}

export XDG_CONFIG_HOME="$scratch" XDG_CACHE_HOME="$scratch" FYNE_SCALE="${SCALE:-1}"
export JACK_DEFAULT_SERVER=stringphone-screenshot JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1

bytes() { for byte in "$@"; do printf '%b' "\\0$(printf %o "$byte")"; done; }

# song prints a MIDI file at one tick a beat, which holds each of up to 31 keys for a bar.
song() {
	printf MThd && bytes 0 0 0 6 0 0 0 1 0 1
	printf MTrk && bytes 0 0 0 $((8 * $# + 4))
	for key in "$@"; do bytes 0 144 "$key" 100 4 128 "$key" 0; done
	bytes 0 255 47 0
}

# A program list, favourites and a backing track, so that no page is empty.
mkdir "$scratch/stringphone"
song 45 41 48 43 45 41 48 43 53 55 52 57 53 55 52 57 45 41 48 43 53 55 52 57 >"$scratch/song.mid"
"$program" render --midi "$scratch/song.mid" --preset nylon-guitar --tail 0 --set keys.scale=major \
	--set keys.chord=seventh --set arp.mode=up --set arp.rate=1/8 -o "$scratch/Arpeggios.wav" >>"$scratch/log" 2>&1
cat >"$scratch/set.toml" <<END
format = 1
[[song]]
file = "Arpeggios.wav"
bpm = 120
beats = 4
offset = 0
section = [{ name = "Verse", start = 0, end = 16 }, { name = "Chorus", start = 16, end = 32 }]
END
cat >"$scratch/stringphone/settings.toml" <<END
format = 1
[midi]
program_change = true
programs = ["$preset", "harmony", "talkbox", "conversation", "breath-pipe", "guitar-saber"]
END
cat >"$scratch/stringphone/window.toml" <<END
favourites = ["stringphone", "talkbox", "harmony"]
track = ["$scratch/set.toml"]
END

start Xvfb -displayfd 3 -screen 0 "${screen}x24" -nolisten tcp -noreset 3>"$scratch/display"
start jackd -n "$JACK_DEFAULT_SERVER" --sync -d dummy -r 48000 -p 256
await test -s "$scratch/display"
await jack_lsp
DISPLAY=:$(cat "$scratch/display")
export DISPLAY

xdotool mousemove "${screen%x*}" "${screen#*x}" # off the window, which would show help for what it is on
start "$program" "$preset"
await xdotool search --onlyvisible --name StringPhone
await sh -c 'jack_lsp | grep -q ^stringphone:out'
window=$(xdotool search --onlyvisible --name StringPhone)
xdotool windowfocus --sync "$window" sleep 4

number=0
for page in "" -sound -presets -routing -track -settings; do
	number=$((number + 1))
	xdotool key "ctrl+$number" key ctrl+d sleep "$moment"
	import -window "$window" "$scratch/window.miff"
	xdotool key ctrl+d
	convert "$scratch/window.miff" -strip +dither -colors 255 "PNG8:$scratch/window.png" # a third of the size
	mv "$scratch/window.png" "${picture%.png}$page.png"
	echo "wrote ${picture%.png}$page.png"
	sleep 1
done
