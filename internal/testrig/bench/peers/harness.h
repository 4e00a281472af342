// Times one peer. It prints nanoseconds of processor time per frame and the RMS
// amplitude of its output.
#pragma once
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#include <vector>

constexpr int kRate = 48000, kBlock = 128, kNoiseBlocks = 64;

inline double cpuSeconds() {
  timespec t;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

// Linking with -ffast-math sets the processor to flush denormals.
template <class Process> int measure(int argc, char **argv, Process process) {
  const int blocks = argc > 1 ? std::atoi(argv[1]) : kRate / kBlock;
  std::vector<float> noise(kBlock * kNoiseBlocks);
  std::minstd_rand random;
  for (float &x : noise) x = std::uniform_real_distribution<float>(-0.1f, 0.1f)(random);
  alignas(64) float left[kBlock], right[kBlock];
  auto run = [&](int count) {
    for (int b = 0; b < count; b++) process(&noise[b % kNoiseBlocks * kBlock], left, right);
  };
  run(kRate / kBlock);
  const double start = cpuSeconds();
  run(blocks);
  const double elapsed = cpuSeconds() - start;
  double energy = 0;
  for (int i = 0; i < kBlock; i++) energy += left[i] * left[i] + right[i] * right[i];
  std::printf("%g %g\n", elapsed * 1e9 / blocks / kBlock, std::sqrt(energy / (2 * kBlock)));
  return 0;
}
