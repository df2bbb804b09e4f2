using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>One event in one run: its condition, and the side of zero on which that was last seen.</summary>
internal sealed class WatchedEvent(SolverEvent definition, int index, Integrator integrator, EventSide side)
{
    private double _deadBand = side.DeadBand;

    public SolverEvent Definition => definition;

    /// <inheritdoc cref="EventSide.Sign"/>
    public int Sign { get; set; } = side.Sign;

    public EventSide Side => new(Sign, _deadBand);

    public bool HasDeadBand => _deadBand != 0;

    /// <summary>What messages call it.</summary>
    public string Label => definition.Name is { } name ? $"'{name}'" : Invariant($"at index {index}");

    /// <summary>The condition, with its dead band.</summary>
    public double Value(double time, ReadOnlySpan<double> state) => Condition(time, state) + _deadBand;

    /// <summary>Puts a dead band around the zero that the condition has just crossed, at this time and state.</summary>
    public void SetDeadBand(double time, ReadOnlySpan<double> state) =>
        _deadBand = Sign * ResponseToMeshNoise(time, state);

    /// <summary>Drops the dead band if the condition has left it.</summary>
    public void UpdateDeadBand(double time, ReadOnlySpan<double> state)
    {
        if (HasDeadBand && Math.Abs(Condition(time, state)) > Math.Abs(_deadBand))
        {
            _deadBand = 0;
        }
    }

    /// <summary>The sign of the condition for the state reached, which may have jumped.</summary>
    public int PresentSign(double time)
    {
        UpdateDeadBand(time, integrator.State);
        return Math.Sign(Value(time, integrator.State));
    }

    private double Condition(double time, ReadOnlySpan<double> state)
    {
        double value = integrator.ConditionOf(definition, time, state);
        return double.IsFinite(value)
            ? value
            : StepFailureException.CheckData(value, $"The condition of the event {Label}", time);
    }

    /// <summary>How far the condition moves if all of the state is off by the noise; 0 if undefined.</summary>
    private double ResponseToMeshNoise(double time, ReadOnlySpan<double> state)
    {
        double[] disturbed = new double[state.Length];
        TensorPrimitives.Add(state, integrator.MeshNoise, disturbed);
        double response = integrator.ConditionOf(definition, time, disturbed) - Condition(time, state);
        return double.IsFinite(response) ? Math.Abs(response) : 0;
    }
}
