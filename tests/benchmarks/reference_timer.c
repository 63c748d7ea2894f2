/* Times one job of the authors' library, through its public headers, and prints the seconds.
 *
 *   reference_timer count|count-labelled|first|later|by-n N M BOUND
 */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "doag.h"
#include "ldag.h"

enum { LATER_SAMPLES = 2000 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  const char *job = argv[1];
  int n = atoi(argv[2]), m = atoi(argv[3]), bound = atoi(argv[4]);
  gmp_randstate_t random;
  gmp_randinit_default(random);
  mpz_t total;
  mpz_init(total);

  double start = now();
  int repeats = 1;
  if (!strcmp(job, "by-n")) {
    doag_unif_n(random, n);
  } else {
    memo_t memo = memo_alloc(n, m, bound);
    if (!strncmp(job, "count", 5)) {
      for (int k = 1; k <= n; k++)
        mpz_add(total, total, *(job[5] ? ldag_count : doag_count)(memo, n, m, k, bound));
    } else {
      doag_unif_nm(random, memo, n, m, bound);
    }
    if (!strcmp(job, "later")) {
      start = now();
      repeats = LATER_SAMPLES;
      for (int i = 0; i < repeats; i++) randdag_free(doag_unif_nm(random, memo, n, m, bound));
    }
  }
  gmp_printf("%.9f %Zd\n", (now() - start) / repeats, total);
  return 0;
}
