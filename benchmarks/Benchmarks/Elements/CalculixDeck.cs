using System.Globalization;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The <see cref="Sink"/> as input for CalculiX, on a mesh of linear tetrahedra.</summary>
internal static class CalculixDeck
{
    private const int Steps = 30;

    // CalculiX's number for the face opposite each corner.
    private static readonly int[] Faces = [3, 4, 2, 1];

    public static void Write(ElementMesh mesh, string path)
    {
        using var deck = new StreamWriter(path);
        deck.WriteLine("*NODE, NSET=NALL");
        foreach ((int node, Vector3D at) in mesh.Geometry.Positions.Index())
        {
            // A field has at most 20 characters.
            deck.WriteLine($"{node + 1}, {at.X:E11}, {at.Y:E11}, {at.Z:E11}");
        }

        foreach ((string region, double conductivity, double capacity) in Sink.Materials)
        {
            deck.WriteLine($"*ELEMENT, TYPE=C3D4, ELSET={region}");
            foreach (int element in Enumerable.Range(0, mesh.ElementCount).Where(i => mesh.Zones[i].IsIn(region)))
            {
                deck.WriteLine(
                    string.Join(", ", mesh.Geometry.Nodes[element].ToArray().Prepend(element).Select(i => i + 1))
                );
            }

            deck.WriteLine($"*MATERIAL, NAME={region}\n*CONDUCTIVITY\n{conductivity:F1}");
            deck.WriteLine($"*DENSITY\n1.\n*SPECIFIC HEAT\n{capacity:F1}");
            deck.WriteLine($"*SOLID SECTION, ELSET={region}, MATERIAL={region}");
        }

        deck.WriteLine("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0.");
        deck.WriteLine($"*STEP, INC={Steps + 1}\n*HEAT TRANSFER, DIRECT\n{Sink.End / Steps:F1}, {Sink.End:F1}");
        deck.WriteLine($"*DFLUX\nchip, BF, {Sink.Power:F1}\n*FILM");
        foreach ((int element, int side) in mesh.SidesOf("cooled", nameof(mesh)))
        {
            deck.WriteLine($"{element + 1}, F{Faces[side]}, 0., {Sink.Transfer:F1}");
        }

        deck.WriteLine($"*NODE PRINT, NSET=NALL, FREQUENCY={Steps / Sink.OutputTimes.Length}\nNT\n*END STEP");
    }

    /// <summary>The greatest value in the last table of a file of results.</summary>
    public static double Hottest(string path) =>
        File.ReadLines(path)
            .Reverse()
            .TakeWhile(line => !line.Contains("temperatures", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields.Length == 2)
            .Max(fields => double.Parse(fields[1], CultureInfo.InvariantCulture));
}
