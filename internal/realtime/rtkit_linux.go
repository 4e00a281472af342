package realtime

import (
	"context"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	rtkitService = "org.freedesktop.RealtimeKit1"
	rtkitPath    = "/org/freedesktop/RealtimeKit1"
	rtkitTimeout = 3 * time.Second
)

// askRTKit asks the desktop's RealtimeKit for the priority that the user's own limits refuse.
func askRTKit(t Thread, priority uint32) error {
	ctx, cancel := context.WithTimeout(context.Background(), rtkitTimeout)
	defer cancel()
	bus, err := dbus.ConnectSystemBus(dbus.WithContext(ctx))
	if err != nil {
		return err
	}
	defer func() { _ = bus.Close() }()
	rtkit := bus.Object(rtkitService, rtkitPath)

	var highest int32
	var longest int64 // µs
	if err := rtkit.StoreProperty(rtkitService+".MaxRealtimePriority", &highest); err != nil {
		return err
	}
	if err := rtkit.StoreProperty(rtkitService+".RTTimeUSecMax", &longest); err != nil {
		return err
	}
	limitSpinning(uint64(longest)) // rtkit refuses a process whose hard limit is higher
	method := rtkitService + ".MakeThreadRealtime"
	return rtkit.CallWithContext(ctx, method, 0, uint64(t), min(priority, uint32(highest))).Err
}
