// A quarter of the ring between the radii 1 and 2, in 2 x 2 cells. As a solid it has the height 3, in 2 layers. A cell
// is a quadrilateral, 2 triangles, a hexahedron, 2 prisms or 6 tetrahedra. These commands make its meshes, with Gmsh
// 4.8.4:
//
//   gmsh ring.geo -2 -format msh22 -o triangle-3.msh
//   gmsh ring.geo -2 -format msh41 -order 2 -o triangle-6.msh
//   gmsh ring.geo -2 -format msh41 -setnumber boxes 1 -bin -o quadrilateral-4.msh
//   gmsh ring.geo -2 -format msh22 -setnumber boxes 1 -order 2 -setnumber incomplete 1 -o quadrilateral-8.msh
//   gmsh ring.geo -2 -format msh22 -setnumber boxes 1 -order 2 -bin -o quadrilateral-9.msh
//   gmsh ring.geo -3 -format msh41 -setnumber solid 1 -o tetrahedron-4.msh
//   gmsh ring.geo -3 -format msh22 -setnumber solid 1 -order 2 -bin -o tetrahedron-10.msh
//   gmsh ring.geo -3 -format msh22 -setnumber solid 2 -o prism-6.msh
//   gmsh ring.geo -3 -format msh41 -setnumber solid 2 -order 2 -setnumber incomplete 1 -o prism-15.msh
//   gmsh ring.geo -3 -format msh41 -setnumber solid 2 -order 2 -bin -o prism-18.msh
//   gmsh ring.geo -3 -format msh22 -setnumber solid 2 -setnumber boxes 1 -bin -o hexahedron-8.msh
//   gmsh ring.geo -3 -setnumber solid 2 -setnumber boxes 1 -order 2 -setnumber incomplete 1 -o hexahedron-20.msh
//   gmsh ring.geo -3 -format msh22 -setnumber solid 2 -setnumber boxes 1 -order 2 -o hexahedron-27.msh
//   gmsh ring.geo -3 -format msh41 -setnumber solid 1 -part 2 -o tetrahedron-4-partitioned.msh
//   gmsh ring.geo -2 -format msh41 -setnumber solid 1 -o refused-shell.msh

// solid: 0 for a plane, 1 for tetrahedra, 2 for prisms or hexahedra.
DefineConstant[solid = 0, boxes = 0, incomplete = 0];
Mesh.SecondOrderIncomplete = incomplete;

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0};
Point(5) = {0, 1, 0};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = 3;
Transfinite Surface{1};
If (boxes)
  Recombine Surface{1};
EndIf

If (solid == 0)
  Physical Curve("cut") = {1};
  Physical Curve("skin") = {1:4};
  Physical Surface("ring") = {1};
Else
  If (solid == 1)
    made[] = Extrude{0, 0, 3}{Surface{1}; Layers{2};};
  Else
    made[] = Extrude{0, 0, 3}{Surface{1}; Layers{2}; Recombine;};
  EndIf
  Physical Surface("cut") = {made[2]};
  Physical Surface("base") = {1};
  Physical Surface("skin") = {1, made[0], made[{2:5}]};
  Physical Volume("ring") = {made[1]};
EndIf
