package fx_test

import (
	"fmt"

	"stringphone/fx"
)

func Example() {
	const rate = 48000
	reverb, limiter := fx.NewReverb(rate), fx.NewLimiter(rate)
	reverb.Set(fx.ReverbSettings{Mix: 0.3, LowDecay: 2, HighDecay: 0.5, Crossover: 4000, Size: 1, Diffusion: 0.7})

	left, right := make([]float32, rate), make([]float32, rate)
	left[0], right[0] = 10, 10 // a click, far too loud
	reverb.Process(left, right)
	limiter.Process(left, right)

	fmt.Printf("the click, 1 ms late: %.3f\n", left[rate/1000])
	fmt.Println("still ringing after half a second:", left[rate/2] != 0)
	// Output:
	// the click, 1 ms late: 0.887
	// still ringing after half a second: true
}
