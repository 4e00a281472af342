// Package osc is the source of control for Open Sound Control over UDP.
// docs/reference/osc.md lists its addresses.
package osc

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"

	"stringphone/internal/control"
	"stringphone/internal/platform"
)

const (
	maxPacket    = 1 << 16 // bytes; UDP carries no more
	socketBuffer = 1 << 20 // bytes that may wait in the system
)

// Server is an open UDP port.
type Server struct{ socket *net.UDPConn }

// Listen opens the port at HOST:PORT.
func Listen(address string) (*Server, error) {
	local, err := net.ResolveUDPAddr("udp", address)
	var socket *net.UDPConn
	if err == nil {
		socket, err = net.ListenUDP("udp", local)
	}
	switch {
	case errors.Is(err, platform.ErrAddressInUse):
		return nil, fmt.Errorf("cannot listen for OSC on %s: another program does; choose another port", address)
	case errors.Is(err, platform.ErrForeignAddress):
		return nil, fmt.Errorf("cannot listen for OSC on %s: that is not an address of this machine", address)
	case err != nil:
		return nil, fmt.Errorf("cannot listen for OSC on %s: %w", address, err)
	}
	_ = socket.SetReadBuffer(socketBuffer) // a smaller one serves too
	return &Server{socket}, nil
}

// Close closes the port. Serve does so by itself.
func (s *Server) Close() { _ = s.socket.Close() }

// Serve plays an instrument until ctx ends. It then releases its notes, and closes the port.
func (s *Server) Serve(ctx context.Context, instrument control.Instrument) {
	defer s.Close()
	defer context.AfterFunc(ctx, s.Close)()
	source := newSource(instrument, func(to netip.AddrPort, packet []byte) {
		_, _ = s.socket.WriteToUDPAddrPort(packet, to) // a sender need not listen
	})
	packet := make([]byte, maxPacket)
	for {
		_ = s.socket.SetReadDeadline(source.nextDue()) // it fails only on a closed socket, as the read then does
		size, from, err := s.socket.ReadFromUDPAddrPort(packet)
		if errors.Is(err, net.ErrClosed) {
			source.releaseAll()
			return
		}
		source.advance(time.Now())
		if err == nil {
			source.receive(from, packet[:size])
		}
	}
}
