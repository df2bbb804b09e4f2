namespace AdaptiveTimeStepping;

/// <summary>The sections of a Gmsh file whose layout depends on the version of the format.</summary>
internal interface IGmshVersion
{
    /// <summary>Reads the body of a section, or returns false if the mesh does not need it.</summary>
    bool TryRead(string section);
}
