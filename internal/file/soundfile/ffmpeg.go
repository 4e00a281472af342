package soundfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"runtime"
	"strings"

	"stringphone/internal/platform"
)

// ffmpegFormats are the containers that ffmpeg may open. Playlists are left out, because they name other files.
const ffmpegFormats = "mov,aac,matroska,asf,amr,mp3,ogg,wav,w64,aiff,caf,flac,ape,wv,tta,mpc,mpc8,dsf," +
	"ac3,eac3,dts,avi,flv,mpeg,mpegts,rm"

// ffmpegPrefix matches what ffmpeg puts before a message: the name of a component, or of its input.
var ffmpegPrefix = regexp.MustCompile(`^(?:\[.*?\] |file:.*: )+`)

// decodeWithFFmpeg writes the first sound track of source into scratch, as a floating-point AU file.
// refusal is why libsndfile could not read it.
func decodeWithFFmpeg(source, scratch *storage, refusal error) (damaged bool, err error) {
	// ffmpeg is handed the open file, so it never sees a name that it could take for an option or a URL.
	// Windows has no /dev/stdin; there the prefix makes any name a local file.
	input := "file:/dev/stdin"
	if runtime.GOOS == "windows" {
		input = "file:" + source.file.Name()
	}
	if _, err := source.file.Seek(0, io.SeekStart); err != nil {
		return false, err
	}
	cmd := exec.Command("ffmpeg", "-nostdin", "-loglevel", "error",
		"-protocol_whitelist", "file", "-format_whitelist", ffmpegFormats, "-i", input,
		"-map", "0:a:0", "-map_metadata", "-1", "-codec:a", "pcm_f32be", "-f", "au", "pipe:1")
	platform.HideChild(cmd)
	var log firstBytes
	cmd.Stdin, cmd.Stderr = source.file, &log
	sound, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return false, explainNoFFmpeg(refusal, err)
	}
	scratch.length, err = io.Copy(scratch.file, io.LimitReader(sound, maxDecodedBytes))
	_ = sound.Close() // If the copy stopped early, this ends ffmpeg.
	exit := cmd.Wait()
	// Some versions fail at damage after they have decoded what comes before it. A signal gives −1 or 255.
	const headerWithin = 1024 // bytes
	status := cmd.ProcessState.ExitCode()
	stoppedAtDamage := status > 0 && status < 255 && scratch.length > headerWithin && len(log) > 0
	switch {
	case err != nil:
		return false, fmt.Errorf("cannot decode it into a temporary file: %w", err)
	case scratch.length == maxDecodedBytes:
		return false, errTooLong
	case exit != nil && !stoppedAtDamage:
		first, _, _ := strings.Cut(string(log), "\n")
		cause := cmp.Or(ffmpegPrefix.ReplaceAllString(strings.TrimSpace(first), ""), exit.Error())
		if strings.Contains(cause, "matches no streams") {
			cause = "it has no sound track"
		}
		return false, fmt.Errorf("not a sound file that can be read (libsndfile: %w; ffmpeg: %s); "+
			"use WAV, AIFF, FLAC, Ogg, MP3 or m4a", refusal, cause)
	}
	return len(log) > 0, nil
}

func explainNoFFmpeg(refusal, err error) error {
	formats, others := "WAV, AIFF, FLAC, Ogg or MP3", "m4a"
	if !libraryReadsMP3() {
		formats, others = "WAV, AIFF, FLAC or Ogg", "MP3, m4a"
	}
	remedy := fmt.Sprintf("install ffmpeg to read %s and other formats", others)
	if !errors.Is(err, exec.ErrNotFound) {
		remedy = fmt.Sprintf("repair ffmpeg, which does not start (%v)", err)
	}
	return fmt.Errorf("not a sound file that libsndfile can read (%w); use %s, or %s", refusal, formats, remedy)
}

// firstBytes keeps the start of what is written to it. A damaged file can draw a message for every frame.
type firstBytes []byte

func (b *firstBytes) Write(data []byte) (int, error) {
	const limit = 300
	*b = append(*b, data[:min(len(data), limit-len(*b))]...)
	return len(data), nil
}
