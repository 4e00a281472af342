// The benchmark's chain from STK's classes. STK has no lattice, compressor or
// 12-line reverb, so those are written out, with its delays and filters.
#include <algorithm>
#include <array>
#include <memory>
#include <stk/ADSR.h>
#include <stk/Delay.h>
#include <stk/DelayA.h>
#include <stk/PoleZero.h>
#include <stk/TwoZero.h>

#include "listener.h"

using namespace stk;

struct String {
  DelayA delay; // all-pass interpolation, as STK's own strings have
  TwoZero loss;
  ADSR envelope;

  void start(double hz) {
    const double brightness = 0.7, gain = std::pow(0.001, 1 / (hz * 2));
    delay.setDelay(kRate / hz - 2);
    loss.setCoefficients(gain * (1 - brightness) / 4, gain * (1 + brightness) / 2, gain * (1 - brightness) / 4);
    envelope.setAllTimes(0.002, 0.1, 1, 0.3);
    envelope.keyOn();
  }
  StkFloat tick(StkFloat x) {
    x += loss.tick(delay.lastOut());
    delay.tick(x);
    return x * envelope.tick();
  }
};

struct Lattice {
  StkFloat back[kOrder + 1] = {};

  StkFloat tick(StkFloat x, const Listener &glide, int time) {
    for (int m = kOrder - 1; m >= 0; m--) {
      const StkFloat k = glide.from[m] + glide.step[m] * time;
      x += k * back[m];
      back[m + 1] = back[m] - k * x;
    }
    return back[0] = x;
  }
};

struct Compressor {
  const StkFloat threshold = 0.0316, attack = 1 - std::exp(-1 / (0.01 * kRate)), release = 1 - std::exp(-1 / (0.2 * kRate));
  StkFloat level = 0;

  StkFloat tick(StkFloat x) {
    level += (std::abs(x) > level ? attack : release) * (std::abs(x) - level);
    return level > threshold ? x * std::pow(float(level / threshold), -0.75f) : x;
  }
};

struct Reverb {
  static constexpr int kLines = 12;
  std::array<Delay, kLines> lines;
  std::array<PoleZero, kLines> shelves;

  Reverb() {
    const int lengths[] = {2202, 2343, 2494, 2654, 2824, 3005, 3199, 3404, 3622, 3855, 4102, 4366};
    const double g = std::tan(PI * 4000 / kRate);
    for (int i = 0; i < kLines; i++) {
      const double low = std::pow(0.001, lengths[i] / (2.0 * kRate)), high = std::pow(0.001, lengths[i] / (0.5 * kRate));
      lines[i].setMaximumDelay(lengths[i]);
      lines[i].setDelay(lengths[i] - 1);
      shelves[i].setCoefficients((low * g + high) / (1 + g), (low * g - high) / (1 + g), (g - 1) / (1 + g));
    }
  }
  void tick(StkFloat x, float &left, float &right) {
    StkFloat out[kLines], sides[2] = {0, 0};
    for (int i = 0; i < kLines; i++) sides[i % 2] += out[i] = shelves[i].tick(lines[i].lastOut());
    const StkFloat common = 0.1 * x - (sides[0] + sides[1]) * 2 / kLines; // Householder's matrix
    for (int i = 0; i < kLines; i++) lines[i].tick(out[i] + common);
    left = x + sides[0];
    right = x + sides[1];
  }
};

int main(int argc, char **argv) {
  Stk::setSampleRate(kRate);
  auto strings = std::make_unique<std::array<String, 32>>();
  for (int i = 0; i < 32; i++) (*strings)[i].start(440 * std::exp2((40 + i - 69) / 12.0));
  Listener listener;
  Limiter limiter;
  Lattice formant;
  Compressor compressor;
  Reverb reverb;
  return measure(argc, argv, [&](float *in, float *left, float *right) {
    listener.listen(in);
    StkFloat sum[kBlock] = {};
    for (int i = 0; i < kBlock; i++)
      for (String &s : *strings) sum[i] += s.tick(0.15 * listener.gated[i]);
    for (int i = 0; i < kBlock; i++) reverb.tick(compressor.tick(formant.tick(sum[i], listener, i)), left[i], right[i]);
    limiter.limit(0, left);
    limiter.limit(1, right);
  });
}
