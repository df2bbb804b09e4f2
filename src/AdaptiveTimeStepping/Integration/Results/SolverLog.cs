using System.Collections;
using System.Globalization;
using System.Text;

namespace AdaptiveTimeStepping;

/// <summary>The attempted steps of a run, as records and as a table.</summary>
public sealed class SolverLog : IReadOnlyList<StepRecord>
{
    private static readonly CompositeFormat Row = CompositeFormat.Parse(
        "{0,6} {1,13:G8} {2,10:G4} {3,7} {4,7} {5,7} {6,7} {7,5} {8,5} {9,5} {10,8}"
    );

    // A nonlinear run has three more columns.
    private static readonly CompositeFormat NonlinearRow = CompositeFormat.Parse(Row.Format + " {11,7} {12,7} {13,6}");

    private static readonly object[] Headings =
    [
        "Step",
        "Time",
        "Stepsize",
        "Res",
        "Asm",
        "Fact",
        "Sol",
        "Order",
        "Tfail",
        "Lfail",
        "LinRes",
        "Newton",
        "Jac",
        "NLfail",
    ];

    private readonly List<StepRecord> _records = [];
    private bool _isNonlinear;

    internal SolverLog() { }

    /// <inheritdoc/>
    public int Count => _records.Count;

    /// <inheritdoc/>
    public StepRecord this[int index] => _records[index];

    /// <inheritdoc/>
    public IEnumerator<StepRecord> GetEnumerator() => _records.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A table with a row for each accepted step, and for the last attempt of a run that failed.</summary>
    public override string ToString()
    {
        var table = new StringBuilder();
        AppendRow(table, Headings);
        for (int i = 0; i < Count; i++)
        {
            if (_records[i].Outcome == StepOutcome.Accepted || i == Count - 1)
            {
                AppendRow(table, Cells(_records[i]));
            }
        }

        return table.ToString();
    }

    internal void Add(double time, in TimeStep step, StepOutcome outcome, WorkCounters work)
    {
        _isNonlinear = work.IsNonlinear;
        _records.Add(
            new StepRecord
            {
                Step = work.AcceptedSteps + (outcome == StepOutcome.Accepted ? 0 : 1),
                Time = time,
                StepSize = step.Size,
                Order = step.Order,
                Outcome = outcome,
                Residuals = work.Residuals,
                MatrixAssemblies = work.MatrixAssemblies,
                Factorizations = work.Factorizations,
                LinearSolves = work.LinearSolves,
                RejectedSteps = work.RejectedSteps,
                FailedSolves = work.FailedSolves,
                LinearResidual = work.LinearResidual,
                NewtonIterations = work.NewtonIterations,
                Jacobians = work.Jacobians,
                NonlinearFailures = work.NonlinearFailures,
            }
        );
    }

    private void AppendRow(StringBuilder table, object[] cells) =>
        table.AppendFormat(CultureInfo.InvariantCulture, _isNonlinear ? NonlinearRow : Row, cells).AppendLine();

    private static object[] Cells(in StepRecord record) =>
        [
            record.Step,
            record.Time,
            record.StepSize,
            record.Residuals,
            record.MatrixAssemblies,
            record.Factorizations,
            record.LinearSolves,
            record.Order,
            record.RejectedSteps,
            record.FailedSolves,
            FormatResidual(record.LinearResidual),
            record.NewtonIterations,
            record.Jacobians,
            record.NonlinearFailures,
        ];

    private static string FormatResidual(double residual) =>
        double.IsNaN(residual) ? "-" : residual.ToString("0.0e+00", CultureInfo.InvariantCulture);
}
