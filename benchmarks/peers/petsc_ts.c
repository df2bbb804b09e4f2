/*
 * The heat equation of samples/DistributedHeat by PETSc's own BDF, for the report beside ours.
 *
 *   mpirun -n RANKS petsc_ts -cells CELLS [PETSc options]
 *
 * It prints the time in seconds, the RMS error at t = 0.05, the largest resident size of a rank in MiB, the steps and the iterations.
 */
#include <petscts.h>
#include <sys/resource.h>

static PetscErrorCode residual(TS ts, PetscReal t, Vec u, Vec slope, Vec result, void *stiffness) { return MatMultAdd(stiffness, u, slope, result); }

static PetscErrorCode jacobian(TS ts, PetscReal t, Vec u, Vec slope, PetscReal shift, Mat matrix, Mat same, void *stiffness) {
    PetscCall(MatCopy(stiffness, matrix, SAME_NONZERO_PATTERN));
    return MatShift(matrix, shift);
}

/* The exact solution of the three-point scheme on a rod. That on the cube is a product of three. */
static double rod(int cells, int node) {
    double sum = 0;
    for (int k = 1; k < cells; k += 2) sum += 2 / (cells * tan(M_PI * k / (2 * cells))) * sin(M_PI * k * node / cells) * exp(-0.05 * pow(2 * cells * sin(M_PI * k / (2 * cells)), 2));
    return sum;
}

int main(int count, char **args) {
    PetscInt cells = 100, first, end, steps, iterations;
    Mat stiffness, matrix;
    Vec u;
    TS ts;
    PetscCall(PetscInitialize(&count, &args, NULL, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-cells", &cells, NULL));
    PetscInt side = cells - 1, size = side * side * side;
    double start = MPI_Wtime();
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, size, size, 7, NULL, 3, NULL, &stiffness));
    PetscCall(MatGetOwnershipRange(stiffness, &first, &end));
    for (PetscInt row = first; row < end; row++) {
        PetscInt columns[7] = {row}, n = 1;
        PetscScalar values[7] = {6.0 * cells * cells};
        for (PetscInt axis = 0, stride = 1; axis < 3; axis++, stride *= side)
            for (int step = -1; step <= 1; step += 2)
                if (row / stride % side + step >= 0 && row / stride % side + step < side) columns[n] = row + step * stride, values[n++] = -1.0 * cells * cells;
        PetscCall(MatSetValues(stiffness, 1, &row, n, columns, values, INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(stiffness, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(stiffness, MAT_FINAL_ASSEMBLY));
    PetscCall(MatDuplicate(stiffness, MAT_COPY_VALUES, &matrix));
    PetscCall(MatCreateVecs(stiffness, &u, NULL));
    PetscCall(VecSet(u, 1));

    PetscCall(TSCreate(PETSC_COMM_WORLD, &ts));
    PetscCall(TSSetType(ts, TSBDF));
    PetscCall(TSSetIFunction(ts, NULL, residual, stiffness));
    PetscCall(TSSetIJacobian(ts, matrix, matrix, jacobian, stiffness));
    PetscCall(TSSetMaxTime(ts, 0.05));
    PetscCall(TSSetTimeStep(ts, 0.1 / (cells * cells)));
    PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
    PetscCall(TSSetFromOptions(ts));
    PetscCall(TSSolve(ts, u));
    double seconds = MPI_Wtime() - start, square = 0, *line = malloc(side * sizeof(double)), megabytes;

    const PetscScalar *values;
    struct rusage usage;
    for (int i = 0; i < side; i++) line[i] = rod(cells, i + 1);
    PetscCall(VecGetArrayRead(u, &values));
    for (PetscInt row = first; row < end; row++) square += pow(values[row - first] - line[row % side] * line[row / side % side] * line[row / side / side], 2);
    getrusage(RUSAGE_SELF, &usage), megabytes = usage.ru_maxrss / 1024.0;
    MPI_Allreduce(MPI_IN_PLACE, &square, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, &megabytes, 1, MPI_DOUBLE, MPI_MAX, PETSC_COMM_WORLD);
    PetscCall(TSGetStepNumber(ts, &steps));
    PetscCall(TSGetKSPIterations(ts, &iterations));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.3f %.3e %.0f %d %d\n", seconds, sqrt(square / size), megabytes, (int)steps, (int)iterations));
    return PetscFinalize();
}
