/*
 * Solves one benchmark problem with one SUNDIALS integrator, for the work-precision report.
 *
 *   peer PROBLEM CELLS INTEGRATOR VARIANT RTOL ATOL STATES [MATRICES]
 *
 * INTEGRATOR is cvode, ida or arkode. VARIANT holds any of: "cg" (conjugate gradients in place of a direct solver), "fresh" (a new
 * Jacobian in every step), and for arkode the order. The ten saved states go to the file STATES, and the best time in seconds to
 * standard output. With no arguments it prints the version and build type of SUNDIALS.
 */
#include "problems.h"

#include "linear.h"
#include <arkode/arkode_arkstep.h>
#include <cvode/cvode.h>
#include <ida/ida.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <time.h>

enum { OUTPUTS = 10, MOST_STEPS = 1000000 };

typedef struct {
    const char *integrator, *variant;
    double relative, absolute;
} settings;

static void check(int flag) {
    if (flag < 0) exit(1);
}

static int slope(double t, N_Vector u, N_Vector result, void *data) {
    residual(data, t, DATA(u), DATA(result));
    return 0;
}

static int implicit_residual(double t, N_Vector u, N_Vector du, N_Vector result, void *data) {
    const problem *p = data;
    for (int i = 0; i < p->size; i++) {
        double sum = p->load[i];
        for (int k = p->starts[i]; k < p->starts[i + 1]; k++) sum -= p->stiffness[k] * DATA(u)[p->columns[k]] + p->mass[k] * DATA(du)[p->columns[k]];
        DATA(result)[i] = sum;
    }
    return 0;
}

static SUNLinearSolver direct_solver(const problem *p, N_Vector u, SUNMatrix *matrix, SUNContext context) {
    *matrix = p->starts ? SUNSparseMatrix(p->size, p->size, p->starts[p->size], CSC_MAT, context) : SUNBandMatrix(p->size, 1, 1, context);
    if (!p->starts) return SUNLinSol_Band(u, *matrix, context);
    SUNLinearSolver solver = SUNLinSol_KLU(u, *matrix, context);
    SUNLinSol_KLUSetOrdering(solver, 0); /* AMD, which suits a symmetric pattern better than the default. */
    return solver;
}

static void *create_cvode(problem *p, settings s, N_Vector u, SUNLinearSolver solver, SUNMatrix matrix, SUNContext context) {
    void *memory = CVodeCreate(CV_BDF, context);
    check(CVodeInit(memory, slope, 0, u) | CVodeSetUserData(memory, p) | CVodeSStolerances(memory, s.relative, s.absolute));
    check(CVodeSetMaxNumSteps(memory, MOST_STEPS) | CVodeSetLinearSolver(memory, solver, matrix));
    check(matrix ? CVodeSetJacFn(memory, jacobian) : CVodeSetPreconditioner(memory, precondition_setup, precondition) | CVodeSetJacTimes(memory, NULL, jacobian_product));
    if (strstr(s.variant, "fresh")) check(CVodeSetLSetupFrequency(memory, 1) | CVodeSetJacEvalFrequency(memory, 1));
    return memory;
}

static void *create_arkode(problem *p, settings s, N_Vector u, SUNLinearSolver solver, SUNMatrix matrix, SUNContext context) {
    void *memory = ARKStepCreate(NULL, slope, 0, u, context);
    check(ARKodeSetUserData(memory, p) | ARKodeSStolerances(memory, s.relative, s.absolute) | ARKodeSetOrder(memory, atoi(s.variant)));
    check(ARKodeSetMaxNumSteps(memory, MOST_STEPS) | ARKodeSetLinearSolver(memory, solver, matrix));
    check(matrix ? ARKodeSetJacFn(memory, jacobian) : ARKodeSetPreconditioner(memory, precondition_setup, precondition) | ARKodeSetJacTimes(memory, NULL, jacobian_product));
    check(ARKodeSetLinear(memory, p->kind == SWITCHED || p->kind == VARYING) | ARKodeSetDeduceImplicitRhs(memory, SUNTRUE));
    return memory;
}

static void solve(problem *p, settings s, double *states, SUNContext context) {
    char kind = s.integrator[0];
    N_Vector u = N_VNew_Serial(p->size, context), du = kind == 'i' ? N_VClone(u) : NULL;
    initial_state(p, DATA(u));
    N_VEnableFusedOps_Serial(u, SUNTRUE);
    SUNMatrix matrix = NULL, mass = NULL;
    SUNLinearSolver solver = strstr(s.variant, "cg") ? SUNLinSol_PCG(u, SUN_PREC_LEFT, 200, context) : direct_solver(p, u, &matrix, context);
    SUNLinearSolver mass_solver = p->mass ? direct_solver(p, u, &mass, context) : NULL;
    void *memory = kind == 'c' ? create_cvode(p, s, u, solver, matrix, context) : kind == 'a' ? create_arkode(p, s, u, solver, matrix, context) : IDACreate(context);
    if (kind == 'a' && mass) check(ARKodeSetMassLinearSolver(memory, mass_solver, mass, SUNFALSE) | ARKodeSetMassFn(memory, mass_matrix));
    if (kind == 'i') {
        residual(p, 0, DATA(u), DATA(du));
        check(fill_sparse(p, 1, 0, mass) | SUNLinSolSetup(mass_solver, mass) | SUNLinSolSolve(mass_solver, mass, du, du, 0));
        check(IDAInit(memory, implicit_residual, 0, u, du) | IDASetUserData(memory, p) | IDASStolerances(memory, s.relative, s.absolute));
        check(IDASetMaxNumSteps(memory, MOST_STEPS) | IDASetLinearSolver(memory, solver, matrix) | IDASetJacFn(memory, implicit_jacobian));
    }

    double t = 0;
    p->segment = 0;
    for (int saved = 0; saved < OUTPUTS;) {
        double output = p->end * (saved + 1) / OUTPUTS, stop = p->segment < p->breakpoint_count ? p->breakpoints[p->segment] : p->end;
        double goal = output > stop * (1 - 1e-12) ? stop : output;
        /* ARKODE's interpolant is poor on stiff problems, so it steps to each output. */
        check(kind == 'c' ? CVodeSetStopTime(memory, stop) : kind == 'a' ? ARKodeSetStopTime(memory, goal) : IDASetStopTime(memory, stop));
        check(kind == 'c' ? CVode(memory, goal, u, &t, CV_NORMAL) : kind == 'a' ? ARKodeEvolve(memory, goal, u, &t, ARK_NORMAL) : IDASolve(memory, goal, &t, u, du, IDA_NORMAL));
        if (output < goal * (1 + 1e-12)) memcpy(states + (size_t)saved++ * p->size, DATA(u), p->size * sizeof(double));
        if (goal == stop && p->segment++ < p->breakpoint_count) check(kind == 'c' ? CVodeReInit(memory, t, u) : ARKodeReset(memory, t, u));
    }

    (kind == 'c' ? CVodeFree : kind == 'a' ? ARKodeFree : IDAFree)(&memory);
    SUNLinSolFree(solver), SUNLinSolFree(mass_solver), SUNMatDestroy(matrix), SUNMatDestroy(mass), N_VDestroy(u), N_VDestroy(du);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **args) {
    if (count < 8) return printf("SUNDIALS %s, %s build, %s\n", SUNDIALS_VERSION, SUN_BUILD_TYPE, SUN_C_COMPILER_FLAGS) < 0;
    SUNContext context;
    check(SUNContext_Create(SUN_COMM_NULL, &context));
    problem p = make_problem(args[1], atoi(args[2]), args[8]);
    double *states = malloc(OUTPUTS * p.size * sizeof(double)), best = INFINITY;
    for (double begun = now(), start = begun; start - begun < 0.5; start = now()) {
        solve(&p, (settings){args[3], args[4], atof(args[5]), atof(args[6])}, states, context);
        best = fmin(best, now() - start);
    }
    FILE *file = fopen(args[7], "wb");
    return !file || fwrite(states, sizeof(double) * p.size, OUTPUTS, file) != OUTPUTS || fclose(file) || printf("%.9g\n", best) < 0;
}
