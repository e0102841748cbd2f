#include <stdint.h>

struct reading {
  uint8_t channel;
  int16_t level;
  uint32_t time;
};
