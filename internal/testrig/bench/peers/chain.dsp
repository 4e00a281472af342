// The benchmark's chain in Faust. What the instrument lets a player change is a
// control here, which Faust reads once a block; the rest is folded at compile time.
import("stdfaust.lib");

rate = 48000;
gate = button("gate");
decay = hslider("decay", 2, 0.02, 30, 0.01);
brightness = hslider("brightness", 0.7, 0, 1, 0.01);

string(i) = (+ ~ (de.fdelay5(1024, rate / hz - 2) : loss)) * en.adsr(0.002, 0.1, 1, 0.3, gate)
with {
    hz = ba.midikey2hz(hslider("key%i", 40 + i, 21, 108, 1));
    loss = fi.fir(((1 - brightness) / 4, (1 + brightness) / 2, (1 - brightness) / 4)) * pow(0.001, 1 / (hz * decay));
};
strings = *(0.15) <: par(i, 32, string(i)) :> _;

// A two-multiplier lattice on one channel, gliding across each block.
lattice = fi.allpassnt(30, par(i, 30, 0 - k(i))) : par(i, 30, !), _
with {
    k(i) = hslider("from%i", 0, -1, 1, 0.001) + hslider("step%i", 0, -1, 1, 0.001) * ba.period(128);
};
// For the bare chain: direct form, which is cheaper, but cannot glide.
direct = + ~ fi.fir(par(i, 30, hslider("a%i", 0.03 * cos(i), -2, 2, 0.001)));

compressor = co.compressor_mono(hslider("ratio", 4, 1, 20, 0.1), hslider("threshold", -30, -60, 0, 1), 0.01, 0.2);

lengths = (2202, 2343, 2494, 2654, 2824, 3005, 3199, 3404, 3622, 3855, 4102, 4366);
line(i) = @(n - 1) : fi.tf1((low * g + high) / (1 + g), (low * g - high) / (1 + g), (g - 1) / (1 + g))
with {
    n = ba.take(i + 1, lengths);
    low = pow(0.001, n / rate / hslider("low", 2, 0.1, 30, 0.1));
    high = pow(0.001, n / rate / hslider("high", 0.5, 0.1, 30, 0.1));
    g = tan(ma.PI * 4000 / rate);
};
// Householder's matrix, which is cheaper than a dense one.
scatter = si.bus(12) <: si.bus(12), (si.bus(12) :> *(-2 / 12) <: si.bus(12)) :> si.bus(12);
network = (si.bus(24) :> par(i, 12, line(i))) ~ scatter;
reverb = _ <: (*(0.1) <: network :> _, _), _, _ :> _, _;

process = strings : lattice : compressor : reverb;
bare = strings : direct : compressor : reverb;
