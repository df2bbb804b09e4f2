// A quarter of case 4 of ISO 10211, in millimetres: an iron bar through insulation, whose outer face is z = 0.
// Mesh it with: gmsh -3 -bin iso-10211-4.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 500, 500, 200};
Box(2) = {0, 0, 0, 50, 25, 600};
BooleanFragments{ Volume{1, 2}; Delete; }{}

bar() = Volume In BoundingBox{-1, -1, -1, 51, 26, 601};
insulation() = Volume{:};
insulation() -= bar();
Physical Volume("bar") = bar();
Physical Volume("insulation") = insulation();

skin() = Abs(CombinedBoundary{ Volume{:}; });
outside() = Surface In BoundingBox{-1, -1, -1, 501, 501, 1};
skin() -= Surface In BoundingBox{-1, -1, -1, 501, 501, 199};
skin() -= Surface In BoundingBox{-1, -1, -1, 1, 501, 601};
skin() -= Surface In BoundingBox{-1, -1, -1, 501, 1, 601};
skin() -= Surface In BoundingBox{499, -1, -1, 501, 501, 601};
skin() -= Surface In BoundingBox{-1, 499, -1, 501, 501, 601};
Physical Surface("outside") = outside();
Physical Surface("inside") = skin();

Characteristic Length{ PointsOf{ Volume{insulation()}; } } = 150;
Characteristic Length{ PointsOf{ Volume{bar()}; } } = 50;
Characteristic Length{ Point In BoundingBox{-1, -1, -1, 51, 26, 201} } = 20;
