// The elements of disc.geo, each split in four, with the new nodes on the true circle.
// Mesh it with: gmsh -save disc-fine.geo -o disc-fine.msh
Include "disc.geo";
Mesh 2;
RefineMesh;
SetOrder 2;
