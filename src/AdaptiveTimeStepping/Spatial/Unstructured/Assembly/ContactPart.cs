namespace AdaptiveTimeStepping;

/// <summary>The part of A for the contacts of a mesh: ∫ h [φᵢ] [φⱼ], where [·] is the jump.</summary>
internal sealed class ContactPart(ElementSet domain) : IMatrixPart
{
    private readonly MeshSites _sites = new(
        domain.Space,
        Array.ConvertAll(domain.Space.Contacts, contact => contact.Near)
    );

    public MatrixShape Shape => MatrixShape.Symmetric;

    public void AddTo(OperatorBuilder target) => AddAt(0, target.ConstantMatrix(Shape));

    public void AddAt(double t, MatrixArrays matrix)
    {
        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        Span<double> jumpBuffer = stackalloc double[DenseBlock.MostEntries];
        foreach ((int index, ContactSide contact) in domain.Space.Contacts.Index())
        {
            ReferenceRule rule = _sites.Rules[index];
            var products = new DenseBlock(rule.NodeCount, buffer);
            MeshQuadrature.AddProducts(_sites, index, new Samples(contact.Conductance), products);

            // The clique has the nodes of the near side, and then their twins.
            int count = rule.Nodes.Length;
            var jumps = new DenseBlock(2 * count, jumpBuffer);
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < count; j++)
                {
                    double entry = products[rule.Nodes[i], rule.Nodes[j]];
                    int column = domain.Layout.AreSidesLumped ? i : j;
                    jumps[i, column] += entry;
                    jumps[i, count + column] -= entry;
                    jumps[count + i, column] -= entry;
                    jumps[count + i, count + column] += entry;
                }
            }

            domain.Pattern.Add(domain.Space.Geometry.Count + index, jumps.Entries, matrix);
        }
    }
}
