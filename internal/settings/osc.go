package settings

import (
	"cmp"
	"errors"
	"net"
	"strconv"
	"strings"
)

// OSCAddress returns the UDP address for a port, or for HOST:PORT. Without a host it is on the loopback address,
// which no other machine can reach. For "" and "off" it is empty.
func OSCAddress(text string) (string, error) {
	const loopback = "127.0.0.1"
	text = strings.TrimSpace(text)
	if text == "" || strings.EqualFold(text, "off") {
		return "", nil
	}
	if !strings.Contains(text, ":") {
		text = ":" + text
	}
	host, port, splitErr := net.SplitHostPort(text)
	number, portErr := strconv.ParseUint(port, 10, 16)
	if splitErr != nil || portErr != nil || number == 0 {
		return "", errors.New("use a port from 1 to 65535, HOST:PORT as in 0.0.0.0:9000, or off")
	}
	return net.JoinHostPort(cmp.Or(host, loopback), port), nil
}
