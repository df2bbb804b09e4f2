// The box [0, 2] x [0, 1] x [0, 1]. Left of x = 1 it has 4 prisms, and right of it 2 hexahedra. With pyramids = 1 it is
// instead filled freely, from its quadrilateral faces. These commands make its meshes, with Gmsh 4.8.4:
//
//   gmsh bar.geo -3 -format msh41 -order 2 -o bar.msh
//   gmsh bar.geo -3 -format msh22 -setnumber pyramids 1 -o refused-pyramids.msh

DefineConstant[pyramids = 0];

Point(1) = {0, 0, 0};
Extrude{0, 1, 0}{Point{1}; Layers{1};}
left[] = Extrude{1, 0, 0}{Curve{1}; Layers{1};};
right[] = Extrude{1, 0, 0}{Curve{left[0]}; Layers{1}; Recombine;};
If (pyramids)
  Mesh.MeshSizeMin = 1;
  made[] = Extrude{0, 0, 1}{Surface{left[1], right[1]};};
Else
  made[] = Extrude{0, 0, 1}{Surface{left[1], right[1]}; Layers{2}; Recombine;};
EndIf
Physical Volume("prisms") = {made[1]};
Physical Volume("hexahedra") = {made[7]};
