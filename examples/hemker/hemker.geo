// A channel round a unit cylinder. Make the mesh with:  gmsh -2 hemker.geo -o hemker.msh
DefineConstant[fine = 0.035, coarse = 0.3];

Point(1) = {-3, -3, 0};
Point(2) = {9, -3, 0};
Point(3) = {9, 3, 0};
Point(4) = {-3, 3, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

Point(5) = {0, 0, 0};
Point(6) = {0, -1, 0};
Point(7) = {1, 0, 0};
Point(8) = {0, 1, 0};
Point(9) = {-1, 0, 0};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 8};
Circle(7) = {8, 5, 9};
Circle(8) = {9, 5, 6};

Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

// The names that the problem file uses.
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};

// Small cells round the cylinder, and along the two layers that trail from it at y = -1 and y = 1.
Field[1] = MathEval;
Field[1].F = Sprintf("min(%g, %g + 0.25 * min(abs(sqrt(x*x + y*y) - 1), sqrt(min(x, 0)^2 + (abs(y) - 1)^2)))", coarse, fine);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
