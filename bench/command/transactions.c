// The columns of the sample `transactions`, as a C program would fill them: with the checks that byteplan makes, in batches.
// Prints the median milliseconds of its rounds, and the sum of the amounts in cents. Arguments: the file, and the rounds.
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RECORD = 45, ROWS = 65536, TEXTS = 4 };
static const int WIDTHS[TEXTS] = {3, 8, 15, 10};

static uint8_t latin1[256], text[TEXTS][ROWS * 30];
static int32_t offsets[TEXTS][ROWS + 1], wealth[ROWS];
static __int128 amount[ROWS];

static int32_t put_text(const uint8_t *field, int width, uint8_t *out, int32_t end) {
  while (width > 0 && (field[width - 1] == 0x40 || field[width - 1] == 0)) width--;
  for (int i = 0; i < width; i++) {
    uint8_t unit = latin1[field[i]];
    if (unit >= 0x80) {
      out[end++] = 0xc0 | unit >> 6;
      unit = 0x80 | (unit & 0x3f);
    }
    out[end++] = unit;
  }
  return end;
}

static int64_t fill(const uint8_t *record, int rows) {
  int64_t sum = 0;
  for (int row = 0; row < rows; row++) {
    for (int i = 0; i < TEXTS; record += WIDTHS[i++])
      offsets[i][row + 1] = put_text(record, WIDTHS[i], text[i], offsets[i][row]);
    if ((unsigned)(wealth[row] = *record++ - 0xf0) > 9) abort();
    uint64_t cents;
    memcpy(&cents, record, 8);
    record += 8;
    sum += (int64_t)(amount[row] = (int64_t)__builtin_bswap64(cents));
  }
  // Keeps the compiler from dropping stores that nothing reads.
  __asm__ volatile("" : : "r"(text), "r"(offsets), "r"(wealth), "r"(amount) : "memory");
  return sum;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

int main(int argc, char **argv) {
  char ebcdic[256], *from = ebcdic, *to = (char *)latin1;
  size_t left = 256, room = 256;
  for (int i = 0; i < 256; i++) ebcdic[i] = i;
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file || iconv(iconv_open("ISO-8859-1", "IBM037"), &from, &left, &to, &room) != 0) return 1;
  fseek(file, 0, SEEK_END);
  long count = ftell(file) / RECORD;
  rewind(file);
  uint8_t *input = malloc(count * RECORD);
  if (fread(input, RECORD, count, file) != (size_t)count) return 1;

  int rounds = atoi(argv[2]);
  double ms[rounds];
  int64_t sum = 0;
  for (int round = 0; round < rounds; round++) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    sum = 0;
    for (long first = 0; first < count; first += ROWS)
      sum += fill(input + first * RECORD, count - first < ROWS ? count - first : ROWS);
    clock_gettime(CLOCK_MONOTONIC, &end);
    ms[round] = (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6;
  }
  qsort(ms, rounds, sizeof(double), ascending);
  printf("{ \"ms\": %f, \"cents\": \"%lld\" }\n", ms[rounds / 2], (long long)sum);
}
