namespace AdaptiveTimeStepping;

/// <summary>
/// Takes back the diffusion that the fitted flux adds to a strong flow, as far as that makes no new extremum. With no
/// conductivity, the flux is then that of the upstream value, carried to the middle of the link along a limited slope.
/// </summary>
internal static class LimitedFlux
{
    private static readonly Operation Slope = new LimitedSlope();
    private static readonly Operation ByUpstream = new Lambda(slopes => Limit(slopes[0], slopes[1]).ByUpstream);
    private static readonly Operation ByOwn = new Lambda(slopes => Limit(slopes[0], slopes[1]).ByOwn);

    public static NonlinearTerm Along(int axis, Lattice lattice, WeakForm form, int field)
    {
        NamedCoefficient[] parts = [.. form.Transports[axis].Data.Where(data => !data.IsZero)];
        return new NonlinearTerm(field, Of(form, lattice.MeshAlong(axis), axis, field), parts)
        {
            Differences = Links(lattice, axis, form),
        };
    }

    /// <summary>
    /// What is added to the fitted flux along an axis: F(limited value) − F(mean) + (fitted k − k) uₓ, where F is what
    /// the flow carries. It is a formula in the slopes of a link and its two neighbours.
    /// </summary>
    public static Formula Of(WeakForm form, Mesh1D mesh, int axis, int field)
    {
        Transport transport = form.Transports[axis];
        Formula velocity = transport.Velocity.Coefficient.AsFormula();
        Formula carried = (velocity * Coefficient.Solution.AsFormula()) + transport.Flux.Coefficient.AsFormula();
        Formula conductivity = transport.Conductivity.Coefficient.AsFormula();
        Formula fittedDiffusion = (FittedFlux.ConductivityOf(transport, mesh, axis) - conductivity) * SlopeOfLink(0);
        return Carried(carried, conductivity, FittedFlux.HalfWidths(mesh, axis), field) - carried + fittedDiffusion;
    }

    /// <summary>What a link carries, with the limited value in its middle in place of the mean of its ends.</summary>
    /// <param name="flux">What it carries, as a function of the solution.</param>
    /// <param name="conductivity">
    /// That of the link. The more it conducts, the nearer the value stays to the mean.
    /// </param>
    /// <param name="halfWidth">Half of its length.</param>
    /// <param name="field">The field that is carried.</param>
    public static Formula Carried(Formula flux, Formula conductivity, Formula halfWidth, int field)
    {
        var mean = new Variable(field);
        flux = flux.InField(field);

        // Fronts move at this speed, which is not the velocity if that depends on the solution.
        Formula speed = flux.Derivative(mean);
        Formula isForward = Operations.Step.Of(speed);
        Formula upstream = (isForward * SlopeOfLink(Variable.Before)) + ((1 - isForward) * SlopeOfLink(Variable.After));

        // How far upstream of the middle the fitted flux reads. The limited slope takes that step back.
        Formula reach = halfWidth * FittedFlux.UpwindShare.Of(conductivity, speed * halfWidth);
        Formula limited = mean + (reach * (Slope.Of(upstream, SlopeOfLink(0)) - SlopeOfLink(0)));
        return flux.Map(leaf => leaf == mean ? limited : leaf);
    }

    /// <summary>
    /// The cell whose slope is read beside another. Beyond a held end it is the last cell itself, which keeps the
    /// second order. Beyond a free end or at a contact there is none, and the fitted flux stays as it is.
    /// </summary>
    public static int? CellBeside(int cell, int shift, WeakForm form, Mesh1D mesh, int axis)
    {
        int other = cell + shift;
        if (other >= 0 && other < mesh.Cells)
        {
            return mesh.Width(other) > 0 ? other : null;
        }

        return form.End(axis, other < 0 ? Side.Left : Side.Right) switch
        {
            { IsPeriodic: true } => (other + mesh.Cells) % mesh.Cells,
            { IsHeld: true } => cell,
            _ => null,
        };
    }

    private static Variable SlopeOfLink(int shift) => new(Variable.OwnField, IsGradient: true, shift);

    private static Differences Links(Lattice lattice, int axis, WeakForm form)
    {
        (Mesh1D mesh, int stride, int[] places) = (
            lattice.MeshAlong(axis),
            lattice.Stride(axis),
            lattice.PlacesAlong(axis)
        );
        GridSites middles = lattice.Links(axis, isSplit: false).Single();
        return new Differences(middles, middles.Weights, OnLinks(0, _ => (-1, 1)), Slopes(0))
        {
            OtherStencils = variable => variable.IsGradient ? Slopes(variable.Shift) : OnLinks(0, _ => (0.5, 0.5)),
        };

        Stencils Slopes(int shift) => OnLinks(shift, width => (-1 / width, 1 / width));

        Stencils OnLinks(int shift, Func<double, (double First, double Next)> weights) =>
            new(lattice.NodeCount, 2, (node, end) =>
            {
                if (places[node] == mesh.Cells || CellBeside(places[node], shift, form, mesh, axis) is not int cell)
                {
                    return new NodeWeight(node, 0);
                }

                (double first, double next) = weights(mesh.Width(cell));
                return new NodeWeight(node + (stride * (cell - places[node] + end)), end == 0 ? first : next);
            });
    }

    /// <summary>
    /// Koren's limiter, from "A robust upwind discretization method for advection, diffusion and source terms": the
    /// slope of the third order, but at most twice either one, and zero at an extremum.
    /// </summary>
    private static (double ByUpstream, double ByOwn) Limit(double upstream, double own)
    {
        bool isMonotone = upstream > 0 ? own > 0 : upstream < 0 && own < 0;
        if (!isMonotone)
        {
            return (0, 0);
        }

        (upstream, own) = (Math.Abs(upstream), Math.Abs(own));
        double thirdOrder = (upstream + (2 * own)) / 3;
        double cap = 2 * Math.Min(upstream, own);
        if (thirdOrder <= cap)
        {
            return (1.0 / 3, 2.0 / 3);
        }

        return upstream < own ? (2, 0) : (0, 2);
    }

    private sealed class LimitedSlope : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments)
        {
            (double byUpstream, double byOwn) = Limit(arguments[0], arguments[1]);
            return (byUpstream * arguments[0]) + (byOwn * arguments[1]);
        }

        public override Formula Partial(Call call, int argument) =>
            (argument == 0 ? ByUpstream : ByOwn).Of(call.Arguments);
    }
}
