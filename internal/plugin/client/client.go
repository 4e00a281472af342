// Package client connects the window to a plug-in, as package live connects it to the desktop's engine. The skin owns
// the sound, since the editor comes and goes. The client keeps the window's copy and the skin's in step.
package client

import (
	"errors"
	"sync"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/plugin/protocol"
	"stringphone/presets"
)

const pollPeriod = time.Second / 30

// Client is the editor's end of its connection. All methods but Capture and Done belong to the window's thread.
type Client struct {
	conn    *protocol.Conn
	changed chan struct{}
	done    chan struct{}

	// These belong to the window's thread.
	sound    *owner.Owner
	skin     skinSound // as far as is known
	replaced bool      // the window has loaded a sound since the last Poll
	lastEdit time.Time // zero unless a gesture is under way

	mu        sync.Mutex // also for sending
	edits     int        // sent so far
	polledAt  int        // edits when the unanswered poll was sent, or -1
	values    *protocol.Sound
	valuesAt  int // polledAt of values
	loaded    *skinSound
	update    live.Update
	previous  protocol.Status
	lastBlock time.Time
	capture   *capture
}

type skinSound struct {
	protocol.Sound
	file []byte
}

func readSound(payload []byte) *skinSound {
	s := &skinSound{}
	s.file = append(s.file, protocol.Take(payload, &s.Sound)...)
	return s
}

// Connect returns the client and the plug-in's sound.
func Connect(conn *protocol.Conn) (*Client, *presets.Preset, error) {
	kind, payload, err := conn.Receive()
	if err != nil || kind != protocol.KindSound {
		return nil, nil, errors.New("the plug-in sent the editor no sound")
	}
	c := &Client{
		conn: conn, changed: make(chan struct{}, 1), done: make(chan struct{}),
		skin: *readSound(payload), polledAt: -1, lastBlock: time.Now(),
	}
	preset, err := c.skin.Preset(c.skin.file)
	if err != nil {
		return nil, nil, err
	}
	go c.receive()
	go c.poll()
	return c, preset, nil
}

// Attach makes the plug-in follow a sound, and the sound follow the host's automation.
func (c *Client) Attach(sound *owner.Owner) error {
	c.sound = sound
	return sound.Attach(func(cmd command.Command) {
		c.replaced = c.replaced || cmd.Kind == command.KindPreset
		for slot := range protocol.Slots {
			if cmd.Kind == command.KindParam && protocol.Slots[slot].Index == cmd.Param {
				c.Set(slot, cmd.Value)
			}
		}
	})
}

// Done is closed when the plug-in has gone.
func (c *Client) Done() <-chan struct{} { return c.done }

// Changed receives when Poll has something new.
func (c *Client) Changed() <-chan struct{} { return c.changed }

func (c *Client) signal() {
	select {
	case c.changed <- struct{}{}:
	default:
	}
}

// Value returns a slot's value.
func (c *Client) Value(slot int) float64 { return c.skin.Values[slot] }

// Set moves a slot, as part of a gesture that lasts until LetGo.
func (c *Client) Set(slot int, value float64) {
	if value != c.skin.Values[slot] {
		c.skin.Values[slot], c.lastEdit = value, time.Now()
		c.sendEdit(protocol.KindEdit, protocol.Bytes(&protocol.Edit{Slot: uint64(slot), Value: value}))
	}
}

// LetGo ends the gestures, if the controls have rested for a moment and inHand says that the player holds none.
func (c *Client) LetGo(inHand func() bool) {
	const rest = 200 * time.Millisecond // joins the clicks of a mouse wheel into one gesture
	if !c.lastEdit.IsZero() && time.Since(c.lastEdit) > rest && !inHand() {
		c.lastEdit = time.Time{}
		c.sendEdit(protocol.KindLetGo)
	}
}

// Do plays a MIDI message or an action.
func (c *Client) Do(_ time.Time, cmd command.Command) {
	if cmd.Kind != command.KindMIDI && cmd.Kind != command.KindAction {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.send(protocol.KindPlay, protocol.Bytes(&protocol.Play{Message: cmd.Message, Action: cmd.Action}))
}

func (c *Client) sendEdit(kind protocol.Kind, parts ...[]byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.edits++
	c.send(kind, parts...)
}

// send leaves it to receive to notice that the plug-in has gone.
func (c *Client) send(kind protocol.Kind, parts ...[]byte) { _ = c.conn.Send(kind, parts...) }

// Poll exchanges changes of the sound with the skin, and returns what has happened since its last call.
func (c *Client) Poll() live.Update {
	c.sendReplacement()
	c.mu.Lock()
	update, values := c.update, c.values
	if c.valuesAt != c.edits || c.loaded != nil { // they are older than the player's own moves, or of another sound
		values = nil
	}
	c.update = live.Update{Status: update.Status}
	c.mu.Unlock()
	if values != nil && values.Values != c.skin.Values {
		c.skin.Sound = *values
		for i, slot := range protocol.Slots {
			c.sound.Set(slot.Index, values.Values[i])
		}
	}
	return update
}

// sendReplacement sends a sound that the window has loaded, unless that is what the skin has.
func (c *Client) sendReplacement() {
	if !c.replaced {
		return
	}
	c.replaced = false
	preset := c.sound.Preset()
	if known, err := c.skin.Preset(c.skin.file); err == nil && known.Equal(preset) {
		return
	}
	c.skin.file = preset.Marshal()
	c.skin.Hold(preset)
	c.sendEdit(protocol.KindSound, protocol.Bytes(&c.skin.Sound), c.skin.file)
}

// Loaded returns the sound that the host has loaded since its last call, or nil. The caller gives it to the owner.
func (c *Client) Loaded() (*presets.Preset, error) {
	c.mu.Lock()
	loaded := c.loaded
	c.loaded = nil
	c.mu.Unlock()
	if loaded == nil {
		return nil, nil
	}
	c.skin = *loaded
	return loaded.Preset(loaded.file)
}

// Close sends what is left.
func (c *Client) Close() { c.sendReplacement() }
