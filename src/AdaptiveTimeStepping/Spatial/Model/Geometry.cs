namespace AdaptiveTimeStepping;

/// <summary>What the coordinate x measures. The value is the power m in x⁻ᵐ (xᵐ …)ₓ.</summary>
public enum Geometry
{
    /// <summary>The distance through a plane wall or along a rod.</summary>
    Slab,

    /// <summary>The distance from an axis.</summary>
    Cylinder,

    /// <summary>The distance from a point.</summary>
    Sphere,
}
