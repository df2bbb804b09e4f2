/* The benchmark problems as M u' = -A(t) u + f(t) or u' = F(t, u), written the way an expert user of SUNDIALS would write them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum kind { BOX, DRIVEN, SWITCHED, VARYING, PLATE, RAIL, FRONT, HOT, GLOW };

typedef struct {
    enum kind kind;
    int cells, size;
    double end, breakpoints[2];
    int breakpoint_count, segment; /* The data follow the segment, so a restart sees the right side of its jump. */
    double *shape;                 /* VARYING: 0.9 sin 2 pi x in the middle of each cell. */
    int *starts, *columns;         /* PLATE and RAIL: one symmetric pattern for both matrices. */
    double *mass, *stiffness, *load;
} problem;

static double reaction(const problem *p, double t) { return p->kind == SWITCHED && p->segment < 2 ? 100 * t : 0; }

static void product(const problem *p, const double *values, const double *x, double *y) {
    for (int i = 0; i < p->size; i++) {
        double sum = 0;
        for (int k = p->starts[i]; k < p->starts[i + 1]; k++) sum += values[k] * x[p->columns[k]];
        y[i] = sum;
    }
}

static double hot_end(double t) { return sin(5 * M_PI * t) * sin(5 * M_PI * t); }

/* (1 + 4 m^2)(b - a), where m is the mean of a and b. */
static inline double hot_flux(double a, double b) { return (1 + (a + b) * (a + b)) * (b - a); }

/* y = F(t, u) */
static void nonlinear_residual(const problem *p, double t, const double *restrict u, double *restrict y) {
    int n = p->size;
    double scale = (double)p->cells * p->cells;
    if (p->kind == FRONT) {
        scale *= 0.001;
        y[0] = scale * ((u[1] - u[0]) - (u[0] - 1)) + 10 * u[0] * (1 - u[0]);
        for (int i = 1; i < n - 1; i++) y[i] = scale * ((u[i + 1] - u[i]) - (u[i] - u[i - 1])) + 10 * u[i] * (1 - u[i]);
        y[n - 1] = scale * (-u[n - 1] - (u[n - 1] - u[n - 2])) + 10 * u[n - 1] * (1 - u[n - 1]);
    } else if (p->kind == HOT) {
        y[0] = scale * (hot_flux(u[0], u[1]) - hot_flux(hot_end(t), u[0]));
        for (int i = 1; i < n - 1; i++) y[i] = scale * (hot_flux(u[i], u[i + 1]) - hot_flux(u[i - 1], u[i]));
        y[n - 1] = scale * (hot_flux(u[n - 1], 0) - hot_flux(u[n - 2], u[n - 1]));
    } else {
        double square = u[n - 1] * u[n - 1];
        y[0] = 2 * scale * (u[1] - u[0]);
        for (int i = 1; i < n - 1; i++) y[i] = scale * ((u[i + 1] - u[i]) - (u[i] - u[i - 1]));
        y[n - 1] = 2 * scale * (u[n - 2] - u[n - 1]) - 20 * p->cells * square * square;
    }
}

/* y = f(t) - A(t) u */
static void residual(const problem *p, double t, const double *restrict u, double *restrict y) {
    int n = p->size, m = p->cells - 1;
    double scale = (double)p->cells * p->cells;
    if (p->kind >= FRONT) {
        nonlinear_residual(p, t, u, y);
    } else if (p->kind == RAIL) {
        product(p, p->stiffness, u, y);
        for (int i = 0; i < n; i++) y[i] = p->load[i] - y[i];
    } else if (p->kind == PLATE) {
        for (int j = 0; j < m; j++, u += m, y += m) {
            y[0] = u[1] - 4 * u[0], y[m - 1] = u[m - 2] - 4 * u[m - 1];
            for (int i = 1; i < m - 1; i++) y[i] = u[i - 1] + u[i + 1] - 4 * u[i];
            for (int i = 0; i < m; i++) y[i] = scale * (y[i] + (j > 0 ? u[i - m] : 0) + (j < m - 1 ? u[i + m] : 0));
        }
    } else if (p->kind == VARYING) {
        const double a = sin(40 * M_PI * t), *s = p->shape;
        y[0] = scale * ((1 + a * s[1]) * (u[1] - u[0]) - (1 + a * s[0]) * u[0]);
        for (int i = 1; i < n - 1; i++) y[i] = scale * ((1 + a * s[i + 1]) * (u[i + 1] - u[i]) - (1 + a * s[i]) * (u[i] - u[i - 1]));
        y[n - 1] = scale * (-(1 + a * s[n]) * u[n - 1] - (1 + a * s[n - 1]) * (u[n - 1] - u[n - 2]));
    } else {
        double r = reaction(p, t), f = p->kind == SWITCHED && p->segment > 0 ? 10 * exp(0.05 - t) : 0;
        y[0] = scale * ((u[1] - u[0]) - (u[0] - (p->kind == DRIVEN ? sin(100 * M_PI * t) : 0))) - r * u[0] + f;
        for (int i = 1; i < n - 1; i++) y[i] = scale * ((u[i + 1] - u[i]) - (u[i] - u[i - 1])) - r * u[i] + f;
        y[n - 1] = scale * (-u[n - 1] - (u[n - 1] - u[n - 2])) - r * u[n - 1] + f;
    }
}

static void build_plate(problem *p) {
    int m = p->cells - 1, count = 0;
    p->starts = calloc(p->size + 1, sizeof(int)), p->columns = malloc(5 * p->size * sizeof(int));
    p->stiffness = malloc(5 * p->size * sizeof(double));
    for (int i = 0; i < p->size; i++) {
        int near[5] = {i - m, i % m > 0 ? i - 1 : -1, i, i % m < m - 1 ? i + 1 : -1, i + m < p->size ? i + m : -1};
        for (int k = 0; k < 5; k++)
            if (near[k] >= 0) p->columns[count] = near[k], p->stiffness[count++] = (k == 2 ? 4.0 : -1.0) * p->cells * p->cells;
        p->starts[i + 1] = count;
    }
}

static void *read_array(FILE *file, size_t count, size_t width) {
    void *array = malloc(count * width);
    if (!file || fread(array, width, count, file) != count) fprintf(stderr, "The matrix file is missing or short.\n"), exit(2);
    return array;
}

/* The file holds the size, the row starts, the columns, the entries of M and of A, and f. */
static void read_rail(problem *p, const char *path) {
    FILE *file = fopen(path, "rb");
    p->size = *(int *)read_array(file, 1, sizeof(int));
    p->starts = read_array(file, p->size + 1, sizeof(int));
    p->columns = read_array(file, p->starts[p->size], sizeof(int));
    p->mass = read_array(file, p->starts[p->size], sizeof(double));
    p->stiffness = read_array(file, p->starts[p->size], sizeof(double));
    p->load = read_array(file, p->size, sizeof(double));
    fclose(file);
}

static problem make_problem(const char *name, int cells, const char *matrices) {
    static const char *names[] = {"box", "driven", "switched", "varying", "plate", "rail", "front", "hot", "glow"};
    problem p = {.cells = cells, .size = cells - 1, .end = 0.1, .breakpoints = {0.05, 0.075}};
    while (strcmp(name, names[p.kind]))
        if (++p.kind > GLOW) fprintf(stderr, "No problem is called %s.\n", name), exit(2);
    if (p.kind == SWITCHED) p.breakpoint_count = 2;
    if (p.kind == PLATE) p.size *= p.size, build_plate(&p);
    if (p.kind == RAIL) p.end = 4500, read_rail(&p, matrices);
    if (p.kind >= FRONT) p.end = p.kind == FRONT ? 3 : p.kind == HOT ? 0.5 : 1;
    if (p.kind == GLOW) p.size = cells + 1;
    if (p.kind == VARYING) {
        p.shape = malloc(cells * sizeof(double));
        for (int i = 0; i < cells; i++) p.shape[i] = 0.9 * sin(2 * M_PI * (i + 0.5) / cells);
    }
    return p;
}

static void initial_state(const problem *p, double *u) {
    int m = p->kind == RAIL ? 1 : p->cells - 1;
    for (int i = 0; i < p->size; i++) {
        double x = (i % m + 1.0) / p->cells, y = p->kind == PLATE ? (i / m + 1.0) / p->cells : 0.5;
        u[i] = p->kind == BOX || p->kind == PLATE ? 3 * x > 1 && 3 * x < 2 && 3 * y > 1 && 3 * y < 2
             : p->kind == SWITCHED || p->kind == VARYING ? sin(M_PI * x)
             : p->kind == FRONT ? exp(-x * x / 0.0025) : p->kind == GLOW;
    }
}
