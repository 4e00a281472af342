package child

import (
	"encoding/gob"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/device/patch"
	"stringphone/internal/live/host"
	"stringphone/internal/live/link"
	"stringphone/internal/telemetry"
)

const (
	deadMic        = 3 * time.Second // of digital silence
	loadPeriod     = time.Second / 2
	heartbeatTicks = int(link.Heartbeat / tickPeriod)
)

// reporter gathers the next report while another goroutine writes the last, so
// that a slow parent never holds up MIDI.
type reporter struct {
	next    link.Report // what has gathered
	idle    chan *link.Report
	sending chan *link.Report

	ticks                  int
	quiet                  int // ticks since the last report
	sent                   link.State
	sentTrack              backing.Status
	sentPatch              *patch.Patch
	snapshot, sentSnapshot telemetry.Telemetry
	loadFrom               host.Meters
	portProblems           []string
}

func (r *reporter) startWriter(to *gob.Encoder) {
	r.idle, r.sending = make(chan *link.Report, 1), make(chan *link.Report, 1)
	r.idle <- &link.Report{}
	go func() {
		for report := range r.sending {
			_ = to.Encode(report) // the other pipe tells of the parent's end
			r.idle <- report
		}
	}()
}

// tick returns an error if the output is lost.
func (s *session) tick() error {
	s.host.Flush()
	stream, dropouts, err := s.devices.check(tickPeriod)
	stream.Latency += s.host.Latency()
	if s.launch.Input != "" {
		stream.Input, stream.NoMic = s.launch.Input, ""
	}
	if noMic := stream.NoMic != ""; noMic != s.setup.Machine.NoMic {
		s.setup.Machine.NoMic = noMic
		s.host.Configure(s.setup)
	}
	meters, state := s.host.Meters(), &s.next.State
	state.Stream, state.Dropouts, state.MIDICount = stream, dropouts+meters.Lost, s.midi.Count()
	state.FellBack = s.devices.fellBack
	state.MicSilent = meters.Zeros > deadMic && stream.NoMic == "" && s.launch.Input == ""
	state.Demo = meters.Demo || s.demoWanted
	state.Guard = meters.Guard
	if played := meters.Played - s.loadFrom.Played; played >= loadPeriod {
		state.Load = min(math.Round(100*float64(meters.Busy-s.loadFrom.Busy)/float64(played))/100, 1)
		s.loadFrom = meters
	}
	if now := s.devices.keeper.Patch(); now != s.sentPatch {
		s.next.Patch, s.sentPatch = now, now
	}
	s.quiet++
	s.ticks++
	if s.ticks%heartbeatTicks == 0 {
		s.checkPorts()
	}
	select {
	case report := <-s.idle:
		s.send(report)
	default:
	}
	return err
}

func (s *session) checkPorts() {
	status := s.ports.Status()
	if s.devices.rig != nil {
		s.monitor.Rest(status.Streams)
	}
	s.next.State.MIDIPorts = strings.Join(status.Open, ", ")
	for _, problem := range status.Problems {
		if !slices.Contains(s.portProblems, problem) {
			s.Complain(problem)
		}
	}
	s.portProblems = status.Problems
}

// Complain adds a notice to the next report.
func (r *reporter) Complain(text string) {
	r.next.Notices = append(r.next.Notices, link.Notice{Text: text, Problem: true})
}

// send fills a report that the writer has finished with, and hands it back if
// it has anything to say.
func (s *session) send(r *link.Report) {
	s.next.TakeFrame = r.TakeFrame + int64(len(r.Take)/link.TakeChannels)
	s.next.Played, s.next.Take, s.next.Mic = r.Played, r.Take, r.Mic // for Drain to reuse
	*r, s.next = s.next, link.Report{State: s.next.State}
	s.host.Drain(r)
	r.Loads, r.Learned = s.loads, s.midi.TakeLearned()
	if s.launch.Telemetry && s.host.Observe(&s.snapshot) && s.snapshot != s.sentSnapshot {
		s.sentSnapshot = s.snapshot
		r.Telemetry = &s.sentSnapshot
	}
	if track := s.track.Status(); !reflect.DeepEqual(track, s.sentTrack) {
		since := track.Since(s.sentTrack)
		r.Track, s.sentTrack = &since, track
	}
	if !hasNews(r) && r.State == s.sent && s.quiet < heartbeatTicks {
		s.idle <- r
		return
	}
	s.sent, s.quiet = r.State, 0
	s.sending <- r
}

// hasNews reports whether r holds anything besides its State.
func hasNews(r *link.Report) bool {
	listed := len(r.Notices) + len(r.Commands) + len(r.Played) + len(r.Take) + len(r.Mic)
	return listed > 0 || r.Telemetry != nil || r.Track != nil || r.Devices != nil ||
		r.Patch != nil || r.Learned != nil || r.Exit != ""
}

// finish sends the last report, with the end of any take.
func (s *session) finish(exit string) {
	s.next.Exit = exit
	if report := s.awaitWriter(); report != nil {
		s.send(report)
		s.awaitWriter()
	}
}

func (r *reporter) awaitWriter() *link.Report {
	select {
	case report := <-r.idle:
		return report
	case <-time.After(exitGrace / 2):
		return nil
	}
}
