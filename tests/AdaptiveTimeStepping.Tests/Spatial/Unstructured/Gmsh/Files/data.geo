// The plate with a constant field appended as $NodeData. These commands make its meshes, with Gmsh 4.8.4:
//
//   gmsh data.geo -parse_and_exit -setnumber binary 0
//   gmsh data.geo -parse_and_exit -setnumber binary 1

DefineConstant[binary = 0];
Include "plate.geo";
Mesh 2;
Plugin(NewView).Value = 1.5;
Plugin(NewView).Run;
Mesh.Binary = binary;
If (binary)
  Mesh.MshFileVersion = 4.1;
  Save View[0] "plate-data-41-binary.msh";
Else
  Mesh.MshFileVersion = 2.2;
  Save View[0] "plate-data-22.msh";
EndIf
