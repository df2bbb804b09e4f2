namespace AdaptiveTimeStepping;

/// <summary>Why a run ended early.</summary>
public enum FailureCause
{
    /// <summary>A function of the user's returned NaN, infinity or a value outside its range.</summary>
    InvalidData,

    /// <summary>A function of the user's threw; see the inner exception.</summary>
    CallbackException,

    /// <summary>The matrix σM + A is singular for every step size tried.</summary>
    SingularMatrix,

    /// <summary>An iterative solve missed its goal for every step size tried.</summary>
    LinearSolveFailed,

    /// <summary>The solution left the range of a double, or grows without bound in a finite time.</summary>
    BlowUp,

    /// <summary>No step that can be represented meets the tolerance.</summary>
    StepUnderflow,

    /// <summary>The limit on the number of steps was reached.</summary>
    StepLimit,

    /// <summary>Events interrupt the run so often that it would not end.</summary>
    EventLoop,

    /// <summary>The states to keep would pass the limit on memory.</summary>
    MemoryLimit,

    /// <summary>Another process of a distributed run failed, was cancelled or left.</summary>
    OtherProcess,

    /// <summary>A native library reported an error; see the inner exception.</summary>
    NativeError,

    /// <summary>The tolerance needs a mesh with more nodes than are allowed.</summary>
    NodeLimit,

    /// <summary>Newton's method did not converge for any step size tried.</summary>
    NonlinearSolveFailed,

    /// <summary>The equation has no steady state or settled cycle, or it has a whole family of steady states.</summary>
    NoUniqueSteadyState,

    /// <summary>A checkpoint could not be written.</summary>
    CheckpointFailed,
}
