// A gear with five windows and a keyed shaft. Mesh it with: gmsh -2 gear.geo
SetFactory("OpenCASCADE");
teeth = 14;
radius[] = {1, 1.2, 1.2, 1};
phase[] = {-0.29, -0.13, 0.13, 0.29};
For t In {0 : teeth - 1}
  For c In {0 : 3}
    angle = 2 * Pi * (t + phase[c]) / teeth;
    Point(4 * t + c + 1) = {radius[c] * Cos(angle), radius[c] * Sin(angle), 0};
  EndFor
EndFor
For p In {1 : 4 * teeth}
  Line(p) = {p, p % (4 * teeth) + 1};
EndFor
Curve Loop(1) = {1 : 4 * teeth};
Plane Surface(1) = {1};

Disk(2) = {0, 0, 0, 0.17};
Rectangle(3) = {-0.045, 0, 0, 0.09, 0.23};
For w In {0 : 4}
  angle = 2 * Pi * (w - 0.25) / 5 + 2 * Pi * 0.5;
  Disk(4 + w) = {0.58 * Cos(angle), 0.58 * Sin(angle), 0, 0.15};
EndFor
BooleanDifference(9) = {Surface{1}; Delete;}{Surface{2 : 8}; Delete;};

shaft[] = Curve In BoundingBox{-0.25, -0.25, -1, 0.25, 0.25, 1};
windows[] = Curve In BoundingBox{-0.76, -0.76, -1, 0.76, 0.76, 1};
outline[] = Curve{:};
outline[] -= windows[];
windows[] -= shaft[];
Physical Curve("shaft") = shaft[];
Physical Curve("windows") = windows[];
Physical Curve("teeth") = outline[];
Physical Surface("steel") = {9};
Mesh.MeshSizeMax = 0.04;
