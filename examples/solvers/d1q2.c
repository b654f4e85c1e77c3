/* The built-in scheme d1q2-extrapolation as a program that speaks lbmverify's plain-text protocol.
 *
 *     cc -O2 -o d1q2 d1q2.c
 *     lbmverify check d1q2-extrapolation --set sigma=2 --solver ./d1q2
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void need(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "d1q2: expected %s\n", what);
        exit(1);
    }
}

static double *numbers(int count) {
    double *values = malloc((count + 1) * sizeof *values);
    need(values != NULL, "enough memory");
    for (int i = 0; i < count; i++) need(scanf("%lf", &values[i]) == 1, "a number");
    return values;
}

static void advance(double *fp, double *fm, int nodes, int steps, double omega, double courant, int sigma,
                    const double *g, const double *S) {
    for (int n = 0; n < steps; n++) {
        for (int j = 0; j < nodes; j++) {
            double u = fp[j] + fm[j];
            fp[j] += omega * ((1 + courant) / 2 * u - fp[j]);
            fm[j] += omega * ((1 - courant) / 2 * u - fm[j]);
        }
        double left = S[n], right = g[n] - fp[nodes - 2], weight = sigma;
        for (int k = 0; k < sigma; k++) {
            left += weight * fp[k];
            weight = -weight * (sigma - k - 1) / (k + 2);
        }
        memmove(fp + 1, fp, (nodes - 1) * sizeof *fp);
        memmove(fm, fm + 1, (nodes - 1) * sizeof *fm);
        fp[0] = left;
        fm[nodes - 1] = right;
    }
}

int main(void) {
    int populations, nodes, steps, count;
    double omega = 0, courant = 0, sigma = 1, *g = NULL, *S = NULL;
    char name[256];

    need(scanf(" lbmverify 1 populations %d nodes %d steps %d", &populations, &nodes, &steps) == 3, "the header");
    need(populations == 2, "two populations");
    need(scanf(" parameters %d", &count) == 1, "the parameters");
    while (count--) {
        double value;
        need(scanf("%255s %lf", name, &value) == 2, "a parameter");
        if (!strcmp(name, "omega")) omega = value;
        if (!strcmp(name, "C")) courant = value;
        if (!strcmp(name, "sigma")) sigma = value;
    }
    need(scanf(" data %d", &count) == 1, "the data");
    while (count--) {
        need(scanf("%255s", name) == 1, "a datum");
        double *values = numbers(steps);
        if (!strcmp(name, "g")) g = values;
        else if (!strcmp(name, "S")) S = values;
        else free(values);
    }
    need(g && S && scanf("%255s", name) == 1 && !strcmp(name, "f"), "g, S and then f");
    double *f = numbers(2 * nodes);

    advance(f, f + nodes, nodes, steps, omega, courant, (int)sigma, g, S);

    for (int i = 0; i < 2 * nodes; i++) printf("%.17g%c", f[i], (i + 1) % nodes ? ' ' : '\n');
    free(f);
    free(g);
    free(S);
    return 0;
}
