/*
 * Solves "varying" with CVODES and the sensitivities to five parameters of its conductivity,
 * k = p0 + (p1 sin 2 pi x + p2 cos 2 pi x + p3 sin 4 pi x + p4 cos 4 pi x) sin 40 pi t, at p = (1, 0.9, 0, 0, 0).
 *
 *   sensitivities CELLS VARIANT TOLERANCE STATES
 *
 * VARIANT holds "staggered" or "simultaneous", and "fresh" for a new Jacobian in every step. The Jacobian and the sensitivity
 * equations are exact. At each of ten times the state and its five derivatives go to the file STATES. The best time in seconds
 * goes to standard output. With no arguments it prints the version and build type of SUNDIALS.
 */
#include <cvodes/cvodes.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>
#include <time.h>

#define DATA N_VGetArrayPointer

enum { PARAMETERS = 5, OUTPUTS = 10, MOST_STEPS = 1000000 };

static const double end = 0.1, amplitude = 0.9;
static int cells, size;

/* In the middle of each cell, over the square of its width. The first shape is constant. */
static double *shapes[PARAMETERS], *conductances;

static void check(int flag) {
    if (flag < 0) exit(1);
}

static double weight(double t) { return sin(40 * M_PI * t); }

static void set_conductances(double t) {
    static double last = NAN;
    if (t == last) return;
    double factor = amplitude * weight(last = t);
    for (int i = 0; i < cells; i++) conductances[i] = shapes[0][i] + factor * shapes[1][i];
}

/* (k u_x)_x at node i, for ends that are held at 0. */
static inline double inner(const double *k, const double *u, int i) { return k[i + 1] * (u[i + 1] - u[i]) - k[i] * (u[i] - u[i - 1]); }
static inline double first(const double *k, const double *u) { return k[1] * (u[1] - u[0]) - k[0] * u[0]; }
static inline double last(const double *k, const double *u) { return -k[size] * u[size - 1] - k[size - 1] * (u[size - 1] - u[size - 2]); }

static int slope(double t, N_Vector state, N_Vector result, void *data) {
    set_conductances(t);
    const double *restrict k = conductances, *restrict u = DATA(state);
    double *restrict y = DATA(result);
    y[0] = first(k, u), y[size - 1] = last(k, u);
    for (int i = 1; i < size - 1; i++) y[i] = inner(k, u, i);
    return 0;
}

static int sensitivity_slopes(int count, double t, N_Vector state, N_Vector f, N_Vector *derivatives, N_Vector *results, void *data, N_Vector w1, N_Vector w2) {
    set_conductances(t);
    for (int j = 0; j < count; j++) {
        const double *restrict k = conductances, *restrict dk = shapes[j], *restrict u = DATA(state), *restrict s = DATA(derivatives[j]);
        double *restrict y = DATA(results[j]), w = j == 0 ? 1 : weight(t);
        y[0] = first(k, s) + w * first(dk, u), y[size - 1] = last(k, s) + w * last(dk, u);
        for (int i = 1; i < size - 1; i++) y[i] = inner(k, s, i) + w * inner(dk, u, i);
    }
    return 0;
}

static int jacobian(double t, N_Vector u, N_Vector f, SUNMatrix matrix, void *data, N_Vector w1, N_Vector w2, N_Vector w3) {
    set_conductances(t);
    for (int j = 0; j < size; j++) {
        double *column = SM_COLUMN_B(matrix, j), left = conductances[j], right = conductances[j + 1];
        column[-1] = j > 0 ? left : 0, column[0] = -left - right, column[1] = j < size - 1 ? right : 0;
    }
    return 0;
}

static void solve(const char *variant, double tolerance, double *states, SUNContext context) {
    N_Vector u = N_VNew_Serial(size, context);
    N_VEnableFusedOps_Serial(u, SUNTRUE);
    for (int i = 0; i < size; i++) DATA(u)[i] = sin(M_PI * (i + 1) / cells);
    N_Vector *derivatives = N_VCloneVectorArray(PARAMETERS, u);
    for (int j = 0; j < PARAMETERS; j++) N_VConst(0, derivatives[j]);
    SUNMatrix matrix = SUNBandMatrix(size, 1, 1, context);
    SUNLinearSolver solver = SUNLinSol_Band(u, matrix, context);
    void *memory = CVodeCreate(CV_BDF, context);
    check(CVodeInit(memory, slope, 0, u) | CVodeSStolerances(memory, tolerance, tolerance) | CVodeSetMaxNumSteps(memory, MOST_STEPS));
    check(CVodeSetLinearSolver(memory, solver, matrix) | CVodeSetJacFn(memory, jacobian) | CVodeSetStopTime(memory, end));
    check(CVodeSensInit(memory, PARAMETERS, strstr(variant, "staggered") ? CV_STAGGERED : CV_SIMULTANEOUS, sensitivity_slopes, derivatives));
    check(CVodeSensEEtolerances(memory) | CVodeSetSensErrCon(memory, SUNTRUE));
    if (strstr(variant, "fresh")) check(CVodeSetLSetupFrequency(memory, 1) | CVodeSetJacEvalFrequency(memory, 1));

    for (int saved = 1; saved <= OUTPUTS; saved++) {
        double t;
        check(CVode(memory, fmin(end * saved / OUTPUTS, end), u, &t, CV_NORMAL) | CVodeGetSens(memory, &t, derivatives));
        for (int j = -1; j < PARAMETERS; j++, states += size) memcpy(states, DATA(j < 0 ? u : derivatives[j]), size * sizeof(double));
    }

    CVodeFree(&memory), SUNLinSolFree(solver), SUNMatDestroy(matrix), N_VDestroyVectorArray(derivatives, PARAMETERS), N_VDestroy(u);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **args) {
    if (count < 5) return printf("SUNDIALS %s, %s build, %s\n", SUNDIALS_VERSION, SUN_BUILD_TYPE, SUN_C_COMPILER_FLAGS) < 0;
    SUNContext context;
    check(SUNContext_Create(SUN_COMM_NULL, &context));
    cells = atoi(args[1]), size = cells - 1;
    conductances = malloc(cells * sizeof(double));
    for (int j = 0; j < PARAMETERS; j++) {
        shapes[j] = malloc(cells * sizeof(double));
        for (int i = 0; i < cells; i++) {
            double angle = (j + 1) / 2 * 2 * M_PI * (i + 0.5) / cells;
            shapes[j][i] = (double)cells * cells * (j % 2 ? sin(angle) : cos(angle));
        }
    }

    size_t length = (size_t)OUTPUTS * (1 + PARAMETERS) * size;
    double *states = malloc(length * sizeof(double)), best = INFINITY;
    for (double begun = now(), start = begun; start - begun < 0.5; start = now()) {
        solve(args[2], atof(args[3]), states, context);
        best = fmin(best, now() - start);
    }
    FILE *file = fopen(args[4], "wb");
    return !file || fwrite(states, sizeof(double), length, file) != length || fclose(file) || printf("%.9g\n", best) < 0;
}
