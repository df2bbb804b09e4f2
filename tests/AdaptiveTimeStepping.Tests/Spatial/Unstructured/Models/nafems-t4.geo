// The plate of NAFEMS T4, finer at the corner where the held edge meets a cooled one.
// Mesh it with: gmsh -2 nafems-t4.geo
Point(1) = {0, 0, 0, 0.1};
Point(2) = {0.6, 0, 0, 0.01};
Point(3) = {0.6, 1, 0, 0.1};
Point(4) = {0, 1, 0, 0.1};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Surface("plate") = {1};
Physical Curve("held") = {1};
Physical Curve("cooled") = {2, 3};
