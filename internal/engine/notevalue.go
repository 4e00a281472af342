package engine

// noteBeats holds the length in quarter notes of each choice of arp.rate, delay.sync and the LFOs' sync.
var noteBeats = map[string]float64{
	"off": 0, "8/1": 32, "4/1": 16, "2/1": 8,
	"1/1": 4, "1/2": 2, "1/4": 1, "1/8": 1. / 2, "1/16": 1. / 4, "1/32": 1. / 8,
	"1/2.": 3, "1/4.": 3. / 2, "1/8.": 3. / 4, "1/16.": 3. / 8,
	"1/2t": 4. / 3, "1/4t": 2. / 3, "1/8t": 1. / 3, "1/16t": 1. / 6,
}
