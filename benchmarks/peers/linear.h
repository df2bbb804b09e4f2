/* Exact Jacobians, the mass matrix, and a preconditioner for the plate. */
#include <nvector/nvector_serial.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_sparse.h>

#define DATA N_VGetArrayPointer

/* matrix = a M + b A, for a sparse problem. */
static int fill_sparse(const problem *p, double a, double b, SUNMatrix matrix) {
    for (int i = 0; i <= p->size; i++) SM_INDEXPTRS_S(matrix)[i] = p->starts[i];
    for (int k = 0; k < p->starts[p->size]; k++)
        SM_INDEXVALS_S(matrix)[k] = p->columns[k], SM_DATA_S(matrix)[k] = (p->mass ? a * p->mass[k] : 0) + b * p->stiffness[k];
    return 0;
}

static int nonlinear_jacobian(const problem *p, double t, const double *u, SUNMatrix matrix) {
    int n = p->size;
    double scale = (double)p->cells * p->cells * (p->kind == FRONT ? 0.001 : 1), end = hot_end(t);
    for (int j = 0; j < n; j++) {
        double *column = SM_COLUMN_B(matrix, j), left = 1, right = 1;
        if (p->kind == HOT) {
            double before = j > 0 ? u[j - 1] : end, after = j < n - 1 ? u[j + 1] : 0;
            left = 1 + (before + u[j]) * (3 * u[j] - before), right = 1 + (after + u[j]) * (3 * u[j] - after);
        }
        column[-1] = j > 0 ? scale * left : 0, column[1] = j < n - 1 ? scale * right : 0;
        column[0] = -scale * (left + right) + (p->kind == FRONT ? 10 - 20 * u[j] : 0);
    }
    if (p->kind == GLOW) {
        SM_ELEMENT_B(matrix, 0, 1) *= 2, SM_ELEMENT_B(matrix, n - 1, n - 2) *= 2;
        SM_ELEMENT_B(matrix, n - 1, n - 1) -= 80 * p->cells * u[n - 1] * u[n - 1] * u[n - 1];
    }
    return 0;
}

static int jacobian(double t, N_Vector u, N_Vector f, SUNMatrix matrix, void *data, N_Vector w1, N_Vector w2, N_Vector w3) {
    const problem *p = data;
    if (p->kind >= FRONT) return nonlinear_jacobian(p, t, DATA(u), matrix);
    if (p->starts) return fill_sparse(p, 0, -1, matrix);
    double scale = (double)p->cells * p->cells, a = sin(40 * M_PI * t), r = reaction(p, t);
    for (int j = 0; j < p->size; j++) {
        double *column = SM_COLUMN_B(matrix, j), left = p->shape ? 1 + a * p->shape[j] : 1, right = p->shape ? 1 + a * p->shape[j + 1] : 1;
        column[-1] = j > 0 ? scale * left : 0, column[0] = -scale * (left + right) - r, column[1] = j < p->size - 1 ? scale * right : 0;
    }
    return 0;
}

static int implicit_jacobian(double t, double shift, N_Vector u, N_Vector slope, N_Vector r, SUNMatrix matrix, void *data, N_Vector w1, N_Vector w2, N_Vector w3) {
    return fill_sparse(data, -shift, -1, matrix);
}

static int mass_matrix(double t, SUNMatrix matrix, void *data, N_Vector w1, N_Vector w2, N_Vector w3) { return fill_sparse(data, 1, 0, matrix); }

static int jacobian_product(N_Vector v, N_Vector result, double t, N_Vector u, N_Vector f, void *data, N_Vector w) {
    residual(data, t, DATA(v), DATA(result));
    return 0;
}

/* Modified incomplete Cholesky for I + gamma A on the plate: the inverse pivots, with a row of zeros in front. */
static double *pivots, *sweep, coupling;

static int precondition_setup(double t, N_Vector u, N_Vector f, sunbooleantype reuse, sunbooleantype *fresh, double gamma, void *data) {
    const problem *p = data;
    int m = p->cells - 1;
    if (!pivots) pivots = (double *)calloc(p->size + m, sizeof(double)) + m, sweep = (double *)calloc(p->size + 2 * m, sizeof(double)) + m;
    coupling = gamma * p->cells * p->cells;
    for (int i = 0; i < p->size; i++) {
        double left = i % m > 0 ? pivots[i - 1] * (1 + 0.97 * (i + m < p->size)) : 0, below = pivots[i - m] * (1 + 0.97 * (i % m < m - 1));
        pivots[i] = 1 / (1 + 4 * coupling - coupling * coupling * (left + below));
    }
    *fresh = SUNTRUE;
    return 0;
}

static int precondition(double t, N_Vector u, N_Vector f, N_Vector r, N_Vector z, double gamma, double delta, int side, void *data) {
    const problem *p = data;
    int m = p->cells - 1;
    const double *b = DATA(r), c = coupling;
    for (int row = 0; row < p->size; row += m) {
        double last = 0;
        for (int i = row; i < row + m; i++) sweep[i] = last = pivots[i] * (b[i] + c * sweep[i - m]) + c * pivots[i] * last;
    }
    for (int row = p->size - m; row >= 0; row -= m) {
        double last = 0;
        for (int i = row + m - 1; i >= row; i--) sweep[i] = last = sweep[i] + c * pivots[i] * sweep[i + m] + c * pivots[i] * last;
    }
    memcpy(DATA(z), sweep, p->size * sizeof(double));
    return 0;
}
