/* The built-in scheme d2q9-isothermal as a program that speaks lbmverify's plain-text protocol:
 * a channel with a velocity inlet and a pressure outlet, periodic in y.
 *
 *     cc -O2 -o d2q9 d2q9.c
 *     lbmverify check d2q9-isothermal --solver ./d2q9 --width 8
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/*                        f0 fe fn  fw  fs fne fnw fsw fse */
static const int CX[9] = {0, 1, 0, -1, 0, 1, -1, -1, 1};
static const int CY[9] = {0, 0, 1, 0, -1, 1, 1, -1, -1};
static const int OPPOSITE[9] = {0, 3, 4, 1, 2, 7, 8, 5, 6};
static const double W[9] = {4. / 9, 1. / 9, 1. / 9, 1. / 9, 1. / 9, 1. / 36, 1. / 36, 1. / 36, 1. / 36};

static int nx, ny;
#define AT(f, i, x, y) (f)[((i) * nx + (x)) * ny + (y)]

typedef struct {
    double rho, ux, uy;
} Moments;

static Moments moments(const double *f, int x, int y) {
    double rho = 0, qx = 0, qy = 0;
    for (int i = 0; i < 9; i++) {
        rho += AT(f, i, x, y);
        qx += CX[i] * AT(f, i, x, y);
        qy += CY[i] * AT(f, i, x, y);
    }
    return (Moments){rho, qx / rho, qy / rho};
}

static double equilibrium(int i, Moments m) {
    double cu = CX[i] * m.ux + CY[i] * m.uy;
    return W[i] * m.rho * (1 + 3 * cu + 4.5 * cu * cu - 1.5 * (m.ux * m.ux + m.uy * m.uy));
}

static void step(double *f, double *post, double omega, double u_left, double v_left, double rho_right) {
    for (int x = 0; x < nx; x++)
        for (int y = 0; y < ny; y++) {
            Moments m = moments(f, x, y);
            for (int i = 0; i < 9; i++) AT(post, i, x, y) = (1 - omega) * AT(f, i, x, y) + omega * equilibrium(i, m);
        }
    for (int x = 0; x < nx; x++)
        for (int y = 0; y < ny; y++)
            for (int i = 0; i < 9; i++) {
                int from_x = x - CX[i], from_y = (y - CY[i] + ny) % ny, back = OPPOSITE[i];
                if (from_x < 0) { /* the inlet: bounce-back from a moving wall */
                    double push = 6 * W[i] * moments(post, x, y).rho * (CX[i] * u_left + CY[i] * v_left);
                    AT(f, i, x, y) = AT(post, back, x, y) + push;
                } else if (from_x >= nx) { /* the outlet: anti-bounce-back */
                    Moments wall = moments(post, x, y);
                    wall.rho = rho_right;
                    AT(f, i, x, y) = equilibrium(i, wall) + equilibrium(back, wall) - AT(post, back, x, y);
                } else {
                    AT(f, i, x, y) = AT(post, i, from_x, from_y);
                }
            }
}

/* The rest reads the request and prints the answer. */

static void need(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "d2q9: expected %s\n", what);
        exit(1);
    }
}

static double *numbers(int count) {
    double *values = malloc((count + 1) * sizeof *values);
    need(values != NULL, "enough memory");
    for (int i = 0; i < count; i++) need(scanf("%lf", &values[i]) == 1, "a number");
    return values;
}

int main(void) {
    int populations, steps, count;
    double omega = 0, *u_left = NULL, *v_left = NULL, *rho_right = NULL;
    char name[256];

    need(scanf(" lbmverify 1 populations %d nodes %d", &populations, &nx) == 2, "the header");
    need(populations == 9, "nine populations");
    if (scanf(" widths %d", &ny) != 1) ny = 1; /* without --width, the state is uniform in y */
    need(scanf(" steps %d parameters %d", &steps, &count) == 2, "the steps and the parameters");
    while (count--) {
        double value;
        need(scanf("%255s %lf", name, &value) == 2, "a parameter");
        if (!strcmp(name, "omega")) omega = value;
    }
    need(scanf(" data %d", &count) == 1, "the data");
    while (count--) {
        need(scanf("%255s", name) == 1, "a datum");
        double *values = numbers(steps);
        if (!strcmp(name, "u_left")) u_left = values;
        else if (!strcmp(name, "v_left")) v_left = values;
        else if (!strcmp(name, "rho_right")) rho_right = values;
        else free(values);
    }
    need(u_left && v_left && rho_right, "u_left, v_left and rho_right");
    need(scanf("%255s", name) == 1 && !strcmp(name, "f"), "f");
    int size = 9 * nx * ny;
    double *f = numbers(size), *post = malloc(size * sizeof *post);
    need(post != NULL, "enough memory");

    for (int n = 0; n < steps; n++) step(f, post, omega, u_left[n], v_left[n], rho_right[n]);

    for (int k = 0; k < size; k++) printf("%.17g%c", f[k], (k + 1) % (nx * ny) ? ' ' : '\n');
    free(f);
    free(post);
    free(u_left);
    free(v_left);
    free(rho_right);
    return 0;
}
