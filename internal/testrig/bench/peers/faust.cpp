// Runs chain.dsp, which the benchmark compiles to chain.h.
#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>
#include <memory>

#include "chain.h"
#include "listener.h"

int main(int argc, char **argv) {
  auto chain = std::make_unique<mydsp>();
  chain->init(kRate);
  MapUI controls;
  chain->buildUserInterface(&controls);
  controls.setParamValue("gate", 1);
#ifdef BARE
  return measure(argc, argv, [&](float *in, float *left, float *right) {
    float *outputs[] = {left, right};
    chain->compute(kBlock, &in, outputs);
  });
#else
  float *from[kOrder], *step[kOrder];
  for (int m = 0; m < kOrder; m++) {
    from[m] = controls.getParamZone("from" + std::to_string(m));
    step[m] = controls.getParamZone("step" + std::to_string(m));
  }
  Listener listener;
  Limiter limiter;
  return measure(argc, argv, [&](float *in, float *left, float *right) {
    listener.listen(in);
    for (int m = 0; m < kOrder; m++) *from[m] = listener.from[m], *step[m] = listener.step[m];
    float *input = listener.gated, *outputs[] = {left, right};
    chain->compute(kBlock, &input, outputs);
    limiter.limit(0, left);
    limiter.limit(1, right);
  });
#endif
}
