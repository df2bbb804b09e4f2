// The unit disc, with curved sides. Mesh it with: gmsh -2 -order 2 disc.geo
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Mesh.CharacteristicLengthMax = 0.25;
Physical Surface("disc") = {1};
Physical Curve("rim") = {1};
