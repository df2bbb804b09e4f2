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

    private readonly List<StepRecord> _records = [];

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
        CultureInfo invariant = CultureInfo.InvariantCulture;
        var table = new StringBuilder();
        table
            .AppendFormat(
                invariant,
                Row,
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
                "LinRes"
            )
            .AppendLine();
        foreach (
            StepRecord r in _records.Where(
                (record, index) => record.Outcome == StepOutcome.Accepted || index == Count - 1
            )
        )
        {
            string residual = double.IsNaN(r.LinearResidual) ? "-" : r.LinearResidual.ToString("0.0e+00", invariant);
            table
                .AppendFormat(
                    invariant,
                    Row,
                    r.Step,
                    r.Time,
                    r.StepSize,
                    r.Residuals,
                    r.MatrixAssemblies,
                    r.Factorizations,
                    r.LinearSolves,
                    r.Order,
                    r.RejectedSteps,
                    r.FailedSolves,
                    residual
                )
                .AppendLine();
        }

        return table.ToString();
    }

    internal void Add(double time, in TimeStep step, StepOutcome outcome, WorkCounters work) =>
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
            }
        );
}
