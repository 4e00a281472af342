// What the instrument does around the chain and cannot leave out, for the peers
// to do too: the gate, the linear prediction, and the limiter's delay and test.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "harness.h"

constexpr int kOrder = 30;

struct Biquad {
  float b0, b1, b2, a1, a2, s1 = 0, s2 = 0;

  Biquad(bool high, double hz, double q) {
    const double w = 2 * M_PI * hz / kRate, c = std::cos(w), alpha = std::sin(w) / (2 * q), n = 1 / (1 + alpha);
    b0 = b2 = (high ? 1 + c : 1 - c) / 2 * n;
    b1 = high ? -2 * b0 : 2 * b0;
    a1 = -2 * c * n;
    a2 = (1 - alpha) * n;
  }
  float tick(float x) {
    const float y = b0 * x + s1;
    s1 = b1 * x + s2 - a1 * y;
    s2 = b2 * x - a2 * y;
    return y;
  }
};

// Listener gates a block, and predicts from the last 25 ms of it at 12 kHz.
struct Listener {
  static constexpr int kHop = 4, kFrame = 296, kFresh = kBlock / kHop;
  Biquad rumble{true, 70, 0.707}, power{false, 100, 0.5};
  Biquad band[4] = {{false, 5000, 0.51}, {false, 5000, 0.6}, {false, 5000, 0.9}, {false, 5000, 2.56}};
  alignas(64) float gated[kBlock], past[kFrame + 1] = {}, window[kFrame], frame[kFrame + 32] = {};
  float gate = 0, from[kOrder] = {}, step[kOrder] = {}, to[kOrder] = {}; // reflection coefficients, gliding

  Listener() {
    for (int i = 0; i < kFrame; i++) window[i] = std::sin(M_PI * i / kFrame);
  }
  void listen(const float *in) {
    float low[kBlock];
    for (int i = 0; i < kBlock; i++) {
      float x = rumble.tick(in[i]);
      gate = std::clamp(gate + (power.tick(x * x) > 1.6e-6f ? 0.04f : -0.0007f), 0.f, 1.f);
      gated[i] = x *= gate;
      for (Biquad &b : band) x = b.tick(x);
      low[i] = x;
    }
    std::memmove(past, past + kFresh, (kFrame + 1 - kFresh) * sizeof(float));
    for (int i = 0; i < kFresh; i++) past[kFrame + 1 - kFresh + i] = low[i * kHop];
    predict();
  }
  void predict() {
    for (int i = 0; i < kFrame; i++) frame[i] = (past[i + 1] - 0.9f * past[i]) * window[i];
    float r[32] = {};
    for (int i = 0; i < kFrame; i++)
      for (int lag = 0; lag < 32; lag++) r[lag] += frame[i] * frame[i + lag];
    float a[kOrder] = {}, old[kOrder], left = r[0] * 1.001f + 1e-20f;
    for (int m = 0; m < kOrder; m++) {
      float k = r[m + 1];
      for (int i = 0; i < m; i++) k -= a[i] * r[m - i];
      k /= left;
      std::memcpy(old, a, sizeof a);
      for (int i = 0; i < m; i++) a[i] -= k * old[m - 1 - i];
      a[m] = k;
      left *= 1 - k * k;
      from[m] = to[m];
      step[m] = (k - to[m]) / kBlock;
      to[m] = k;
    }
  }
};

// Limiter looks 1 ms ahead. Under the ceiling, as here, ours does no more than this.
struct Limiter {
  static constexpr int kAhead = 48;
  float line[2][kAhead + kBlock] = {};

  void limit(int channel, float *x) {
    float *l = line[channel], peak = 0.891f;
    std::memmove(l, l + kBlock, kAhead * sizeof(float));
    std::memcpy(l + kAhead, x, kBlock * sizeof(float));
    for (int i = 0; i < kAhead + kBlock; i++) peak = std::max(peak, std::abs(l[i]));
    for (int i = 0; i < kBlock; i++) x[i] = l[i] * (0.891f / peak);
  }
};
