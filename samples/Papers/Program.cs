using Papers;

// Repeats the experiments of the source texts: all of them, or those named on the command line.
(string Name, string Title, Action<Report> Run)[] texts =
[
    ("vabishchevich", "Vabishchevich: the time step from explicit forward and backward steps", Vabishchevich.Run),
    ("bornemann", "Bornemann: variable order by multiplicative error correction", Bornemann.Run),
    ("zolotarev", "Medovikov and Lebedev: Crank–Nicolson with Zolotarev sub-steps", Zolotarev.Run),
    ("eriksson-johnson", "Eriksson, Johnson and Lennblad: dG(1) with a priori step control", ErikssonJohnson.Run),
    ("mesh", "Eriksson, Johnson and Lennblad, section 3: the mesh and the step together", AdaptiveMesh.Run),
    ("comsol", "COMSOL: BDF step and order selection", Comsol.Run),
];
string[] names = [.. texts.Select(text => text.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"No text is called '{unknown}'. Choose from: {string.Join(", ", names)}.");
    return 2;
}

string[] chosen = args.Length > 0 ? args : names;
foreach ((string name, string title, Action<Report> run) in texts.Where(text => chosen.Contains(text.Name)))
{
    Console.WriteLine($"# {title}\n");
    run(new Report(Console.Out, Path.Combine("artifacts", "papers", name)));
}

return 0;
