package engine

const (
	lowerMaster, upperMaster = 0, channelCount - 1
	memberBendRange          = 48 // semitones
)

// zones is the MPE configuration: how many member channels each zone has.
type zones struct{ lower, upper int }

// master returns the master channel of the zone in which a channel is a member, or -1.
func (z zones) master(channel int) int {
	switch {
	case channel > lowerMaster && channel <= z.lower:
		return lowerMaster
	case channel < upperMaster && channel >= upperMaster-z.upper:
		return upperMaster
	}
	return -1
}

// zoneOf is master, but counts a master channel as a part of its own zone.
func (z zones) zoneOf(channel int) int {
	if channel == lowerMaster && z.lower > 0 || channel == upperMaster && z.upper > 0 {
		return channel
	}
	return z.master(channel)
}

// with returns the zones after one of them is resized. The other shrinks if they would overlap.
// A zone without members takes no channel, not even its master.
func (z zones) with(master, members int) zones {
	members, room := min(members, channelCount-1), channelCount-1
	if members > 0 {
		room = max(0, channelCount-2-members)
	}
	if master == lowerMaster {
		return zones{members, min(z.upper, room)}
	}
	return zones{min(z.lower, room), members}
}

// resizeZone acts on an MPE configuration message. A channel that enters or leaves a zone has its notes
// released and its controllers reset. The zone's bend ranges return to their defaults even if its size stays.
func (k *keyboard) resizeZone(master, members int) {
	before, after := k.zones, k.zones.with(master, members)
	k.zones = zones{} // so that each channel is reset alone
	for ch := range k.channels {
		c, moved := &k.channels[ch], before.zoneOf(ch) != after.zoneOf(ch)
		if moved {
			k.resetControllers(ch)
			k.allNotesOff(ch)
			k.detachNotes(ch)
			c.mono, c.cc[ccSlide] = false, 0
		}
		if moved || after.zoneOf(ch) == master {
			c.registered[rpnBendRange], c.ownRange = memberBendRange<<7, after.master(ch) >= 0
		}
	}
	k.zones = after
	k.channels[master].cc[ccRPNMSB], k.channels[master].cc[ccRPNLSB] = 0, rpnZone // more data may follow
}
