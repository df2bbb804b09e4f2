// The rectangle [0, 3] x [0, 1], with 15 nodes. Left of x = 1 it has 8 triangles, which run anticlockwise, and right of
// it 4 quadrilaterals, which run clockwise. These commands make its meshes, with Gmsh 4.8.4:
//
//   gmsh plate.geo -2 -format msh22 -o plate-22.msh
//   gmsh plate.geo -2 -format msh22 -bin -o plate-22-binary.msh
//   gmsh plate.geo -2 -format msh41 -o plate-41.msh
//   gmsh plate.geo -2 -format msh41 -bin -o plate-41-binary.msh
//   gmsh plate.geo -2 -format msh22 -save_parametric -o plate-parametric-22.msh
//   gmsh plate.geo -2 -format msh22 -save_parametric -bin -o plate-parametric-22-binary.msh
//   gmsh plate.geo -2 -format msh41 -save_parametric -o plate-parametric-41.msh
//   gmsh plate.geo -2 -format msh41 -save_parametric -bin -o plate-parametric-41-binary.msh
//   gmsh plate.geo -2 -format msh22 -part 3 -part_ghosts -o plate-partitioned-22.msh
//   gmsh plate.geo -2 -format msh22 -part 3 -part_ghosts -bin -o plate-partitioned-22-binary.msh
//   gmsh plate.geo -2 -format msh41 -part 3 -part_ghosts -o plate-partitioned-41.msh
//   gmsh plate.geo -2 -format msh41 -part 3 -part_ghosts -bin -o plate-partitioned-41-binary.msh
//   gmsh plate.geo -2 -format msh22 -setnumber periodic 1 -o plate-periodic-22.msh
//   gmsh plate.geo -2 -format msh41 -setnumber periodic 1 -bin -o plate-periodic-41-binary.msh
//   gmsh plate.geo -2 -format msh41 -save_all -o plate-all-41.msh
//   gmsh plate.geo -2 -format msh22 -save_all -o plate-all-22.msh
//   gmsh plate.geo -2 -format msh22 -setnumber groups 1 -o plate-tags-22.msh
//   gmsh plate.geo -2 -format msh41 -setnumber groups 1 -o plate-tags-41.msh
//   gmsh plate.geo -2 -format msh22 -setnumber groups 0 -o plate-ungrouped-22.msh
//   gmsh plate.geo -2 -format msh41 -setnumber groups 0 -o plate-ungrouped-41.msh
//   gmsh plate.geo -2 -format msh41 -setnumber groups 0 -part 3 -o plate-ungrouped-partitioned-41.msh
//   gmsh plate.geo -2 -format msh1 -o refused-version-1.msh
//   gmsh plate.geo -2 -format msh40 -o refused-version-40.msh
//   gmsh plate.geo -1 -format msh41 -o refused-lines.msh
//   gmsh plate.geo -2 -format msh41 -order 3 -o refused-third-order.msh

// groups: 0 for none, 1 for bare tags, 2 for names.
DefineConstant[groups = 2, periodic = 0];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {3, 0, 0};
Point(4) = {3, 1, 0};
Point(5) = {1, 1, 0};
Point(6) = {0, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {5, 4};
Line(5) = {6, 5};
Line(6) = {1, 6};
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, -5, -6};
Plane Surface(1) = {1};
Curve Loop(2) = {7, 4, -3, -2};
Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3;
Transfinite Surface{1, 2};
Recombine Surface{2};

If (periodic)
  Periodic Curve{3} = {6} Translate{3, 0, 0};
EndIf

If (groups == 2)
  Physical Point("corner") = {1};
  Physical Curve("left") = {6};
  Physical Curve("right") = {3};
  Physical Curve("joint") = {7};
  Physical Curve("outer wall") = {1, 2, 3, -4, -5, -6};
  Physical Surface("steel") = {1};
  Physical Surface("copper") = {2};
  Physical Surface("plate") = {1, 2};
ElseIf (groups == 1)
  // A tag may be used again in another dimension.
  Physical Curve(10) = {6};
  Physical Curve(20) = {3, 6};
  Physical Surface(10) = {1};
  Physical Surface(30) = {2};
EndIf
