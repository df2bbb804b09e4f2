namespace AdaptiveTimeStepping;

/// <summary>Finds the nodes of a mesh that face each other across contacts with a <see cref="ContactLaw"/>.</summary>
internal static class MeshContacts
{
    /// <summary>The terms of those laws that a form has.</summary>
    public static IEnumerable<ContactTerms> Of(MeshLayout layout, WeakForm form) =>
        from law in form.ContactLaws
        select new ContactTerms(
            law,
            form,
            [.. layout.Cuts.Where(cut => cut.Contact?.Law == law).SelectMany(cut => PairsOn(cut, layout.Space))]
        );

    // A law holds node by node. At more quadrature points than there are nodes, an infinite conductance would lock
    // them.
    private static IEnumerable<ContactPair> PairsOn(CutSide cut, MeshSpace space)
    {
        (Patch near, Patch far, _) = cut.Side;
        MeshSite[] sites = new MeshSites(space, [near]).In(0);
        (int[] nearNodes, int[] farNodes) = (space.NodesOn(near), space.FarNodesOn(cut.Side));
        (Zone nearZone, Zone farZone) = (space.Mesh.Zones[near.Element], space.Mesh.Zones[far.Element]);
        Vector3D normal = space.NormalAt(sites[0]);
        bool isNearFirst = nearZone.IsIn(cut.Contact!.First) && farZone.IsIn(cut.Contact.Second);
        for (int i = 0; i < nearNodes.Length; i++)
        {
            int place = space.Nodes[near.Element].IndexOf(nearNodes[i]);
            double area = sites.Sum(site => site.Share(place, isLumped: true));
            (ContactSide one, ContactSide other) = (
                SideOf(nearNodes[i], near.Element, space),
                SideOf(farNodes[i], far.Element, space)
            );
            yield return isNearFirst
                ? new ContactPair(one, other, area, normal)
                : new ContactPair(other, one, area, normal);
        }
    }

    private static ContactSide SideOf(int node, int element, MeshSpace space)
    {
        ElementMap map = space.Geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes]);
        return new ContactSide(
            node,
            space.Positions[node].ToPoint(space.Mesh.Zones[element]),
            map.NodeSpacing(space.Degree).LargestMagnitude
        );
    }
}
