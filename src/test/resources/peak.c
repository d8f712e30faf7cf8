/* One core's peak in double precision: twelve independent chains of the widest multiply-add. */
#include <stdio.h>
#include <time.h>

#ifdef __AVX512F__
enum { LANES = 8 };
#elif defined __AVX__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
enum { CHAINS = 12, STEPS = 400000000 };
typedef double lanes __attribute__((vector_size(8 * LANES)));

int main(int count, char **words) {
  lanes chain[CHAINS];
  for (int k = 0; k < CHAINS; k++) chain[k] = (lanes){0} + (double)(k + count);
  clock_t start = clock();
  for (int step = 0; step < STEPS; step++)
    for (int k = 0; k < CHAINS; k++) chain[k] = chain[k] * 0.999 + 0.001;
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC, sum = 0;
  for (int k = 0; k < CHAINS; k++)
    for (int lane = 0; lane < LANES; lane++) sum += chain[k][lane];
  printf("gigaflops=%.1f sum=%.0f\n", 2e-9 * LANES * CHAINS * STEPS / seconds, sum);
}
