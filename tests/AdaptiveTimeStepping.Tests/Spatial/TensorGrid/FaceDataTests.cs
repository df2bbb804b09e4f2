using System.Xml.Linq;

namespace AdaptiveTimeStepping.Tests;

/// <summary>On a face, a lambda is a function of time and a coefficient one of position.</summary>
public class FaceDataTests
{
    private static readonly Grid1D Side = Grid1D.Uniform(0, 1, 4);

    [Fact]
    public void A_lambda_is_read_at_the_time_and_a_coefficient_at_the_position()
    {
        Coefficient height = Coefficient.OfSpace((_, y) => y);

        Solve(Boundary.Dirichlet(y => y)).ValueAt(0, 0.25, 3).Should().BeApproximately(3, 1e-9);
        Solve(Boundary.Dirichlet(height)).ValueAt(0, 0.25, 3).Should().BeApproximately(0.25, 1e-9);

        // Over the unit face and three units of time, t integrates to 4.5 and y to 1.5.
        Solve(Boundary.Flux(y => y)).Content(3).Should().BeApproximately(4.5, 1e-4);
        Solve(Boundary.Flux(height)).Content(3).Should().BeApproximately(1.5, 1e-4);

        // So large a transfer holds the face at the ambient.
        Solve(Boundary.Robin(1e6, y => y)).ValueAt(0, 0.25, 3).Should().BeApproximately(3, 1e-4);
        Solve(Boundary.Robin(1e6, height)).ValueAt(0, 0.25, 3).Should().BeApproximately(0.25, 1e-4);
    }

    [Fact]
    public void Every_factory_that_takes_a_lambda_says_so_and_shows_the_form_for_position()
    {
        XElement[] members =
        [
            .. XDocument.Load(Path.ChangeExtension(typeof(Boundary).Assembly.Location, ".xml")).Descendants("member"),
        ];

        string[] factories =
        [
            .. members
                .Select(NameOf)
                .Where(name => name.StartsWith("M:AdaptiveTimeStepping.Boundary.", StringComparison.Ordinal))
                .Where(name => name.Contains("System.Func", StringComparison.Ordinal)),
        ];

        factories
            .Should()
            .HaveCountGreaterThanOrEqualTo(5)
            .And.AllSatisfy(name => SummaryOf(name).Should().ContainAll("of time", "Coefficient.OfSpace((x, y)"));

        static string NameOf(XElement member) => member.Attribute("name").Value;

        string SummaryOf(string name)
        {
            XElement member = members.Single(member => NameOf(member) == name);
            return member.Element("summary")?.Value ?? SummaryOf(member.Element("inheritdoc").Attribute("cref").Value);
        }
    }

    private static Solution2D Solve(Boundary left) => new Diffusion2D(Side, Side) { Left = left }.Solve(0, 3);
}
