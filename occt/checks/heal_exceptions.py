"""The known exceptions of check_heal.py, on the published solids."""

# A sample's name is kept whole, so that it can be searched for.
# ruff: noqa: E501

COUNTERBORE = "OpenCASCADE also fills the hole under the counterbore, which was not named"
TIP = "a hole or a pin goes with all that stands only on its wall; OpenCASCADE stretches the tip or the floor"
TAPER = "the pocket's sides meet in a point; OpenCASCADE fills the whole pocket"
UNCHANGED = "the pocket is filled; OpenCASCADE's result has the volume of the input"
FREE_FORM = "the two extend a free-form neighbour differently"
SWALLOWED = "a narrow neighbour is swallowed; OpenCASCADE leaves a fin of it"
MORE = "a fault: faces go that OpenCASCADE manages to keep"
THROUGH = "the regrown faces would pass through the middle of another, which OpenCASCADE cuts open"
NOT_FOUND = "a fault: the search finds no closure"

OTHER_REMOVALS = {
    "step/tx-code+AnalysisSitus/milled_004.step Face1: differs": COUNTERBORE,
    "step/tx-code+AnalysisSitus/milled_004.step Face3: differs": COUNTERBORE,
    "step/w5xd+NyeVikingPowerMonitor/Retrofit-board.step Face70: differs": COUNTERBORE,
    "step/mikedh+trimesh/featuretype.step Face6: differs": COUNTERBORE,
    "step/w5xd+NyeVikingPowerMonitor/Base.step Face77: differs": COUNTERBORE,
    "step/tx-code+AnalysisSitus/nist_ctc_05_asme1_rd.step Face22: differs": COUNTERBORE,
    "step/prusa3d+Original-Prusa-MINI/MINI-y-belt-holder.step Face94: differs": COUNTERBORE,
    "step/AlexanderKoch-Koch+low_cost_robot/shoulder_to_elbow.step Face38: differs": TIP,
    "step/AlexanderKoch-Koch+low_cost_robot/shoulder_to_elbow.step Face11: differs": TIP,
    "step/sparkfun+SparkFun-KiCad-Libraries/Screw_Terminal_3.5mm_2P_Blue.step Face122: differs": TIP,
    "step/oresat+oresat-kicad/J-Molex-733000110.step Face4: differs": TIP,
    "corpus/Zolko-123+FreeCAD_Assembly4/Examples_Asm4_Example1_Bielle.fcstd__PartShape9.brp.brep Face27: differs": TAPER,
    "step/tx-code+AnalysisSitus/nist_ctc_05_asme1_rd.step Face185: differs": UNCHANGED,
    "step/sparkfun+SparkFun-KiCad-Libraries/R_0.25W_D1.8_L3.2_Pitch-7.5_Spacing-0_Beige.step Face33: differs": FREE_FORM,
    "corpus/tpaviot+pythonocc/src_examples_data_brep_Pump_Bottom.brep Face24: differs": FREE_FORM,
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Sheet_UnfoldSheet_AbandonedFaces_Source.brep Face34: differs": SWALLOWED,
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Geom_FaceAlgo_FindFaceNearestToPlane_Source.brep Face9: differs": SWALLOWED,
    "step/w5xd+NyeVikingPowerMonitor/Base.step Face72: differs": MORE,
    "step/tx-code+AnalysisSitus/80841-328415-Kollektor2-lathe.step Face4: differs": MORE,
    "corpus/jaheyns+CfdOF/Demos_BatteryCooling_tesla-4680-battery-cooling.FCStd__Body004.Shape.brp.brep Face9: refused": THROUGH,
    "corpus/jaheyns+CfdOF/Demos_BatteryCooling_tesla-4680-battery-cooling.FCStd__Thickness.Shape.brp.brep Face9: refused": THROUGH,
    "step/prusa3d+Original-Prusa-MINI/MINI-extruder-idler.step Face123: refused": THROUGH,
    "step/prusa3d+Original-Prusa-MINI/MINI-y-belt-holder.step Face246: refused": THROUGH,
    "step/prusa3d+Original-Prusa-MINI/MINI-z-bottom-cable-cover.step Face66: refused": NOT_FOUND,
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Geom_FaceAlgo_FindFaceNearestToPlane_Source.brep Face62: refused": NOT_FOUND,
    "step/prusa3d+Original-Prusa-MINI/MINI-y-belt-holder.step Face25: differs": COUNTERBORE,
}

INVALID_RESULTS = {
    "step/prusa3d+Original-Prusa-MINI/MINI-z-bottom-cable-cover.step: invalid": "a fault: a face collapses to no area",
    "step/GEOUNED-org+GEOUNED/BC.step: invalid": "the input is invalid once OpenCASCADE has rounded it to text",
}

SPLIT = "a vertex would have to split"
VANISH = "an edge would vanish"
APART = "two faces would part"
CROSS = "two faces would cross"
FOLD = "a face would shrink past its centre of curvature"

REFUSED_OFFSETS = {
    "corpus/cadmpeg+cadmpeg/corpus_freecad_fcstd_fixtures_geometry_topology.FCStd__Degenerate.Shape.brp.brep: refused": "an edge has no smooth course on the moved surface",
    "corpus/cadmpeg+cadmpeg/corpus_freecad_fcstd_fixtures_core_operations.FCStd__Sweep.Shape.brp.brep: refused": VANISH,
    "corpus/tx-code+AnalysisSitus/data_cad_anomalies_occShading_014.brep: refused": SPLIT,
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Form_Loft_DifferentEdgeCount.brep: refused": APART,
    "step/stepcode+stepcode/MAINBODY_FRONT.step: refused": SPLIT,
    "step/GEOUNED-org+GEOUNED/placa3.step: refused": SPLIT,
    "corpus/Open-Cascade-SAS+OCCT/data_occ_Pump_Nut.brep: refused": SPLIT,
    "step/GEOUNED-org+GEOUNED/BC.step: refused": SPLIT,
    "corpus/ukaea+parallel-preprocessor/data_test_geometry_test_bop_check.brep: refused": SPLIT,
    "step/AlexanderKoch-Koch+low_cost_robot/gripper_moving_part.step: refused": SPLIT,
    "step/w5xd+NyeVikingPowerMonitor/339-9-S1183.step: refused": SPLIT,
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Sheet_UnfoldSheet_ImportedDoubleBendSection_Source.brep: refused": CROSS,
    "step/AlexanderKoch-Koch+low_cost_robot/gripper_handle.step: refused": SPLIT,
    "step/prusa3d+Original-Prusa-MINI/MINI-fan-spacer.step: refused": SPLIT,
    "step/prusa3d+Original-Prusa-MINI/MINI-inspection-door.step: refused": SPLIT,
    "corpus/Open-Cascade-SAS+OCCT/data_occ_Propeller.rle.brep: refused": FOLD,
    "step/prusa3d+Original-Prusa-MINI/MINI-z-bottom-cable-cover.step: refused": VANISH,
    "corpus/tx-code+occt-js/test_freecad_hole_puzzle_counterbore.brep: refused": SPLIT,
    "corpus/SecondMouseAU+OCCTSwiftScripts/recipes_05-lattice-cube_output.brep: refused": SPLIT,
    "step/tx-code+AnalysisSitus/hEWvKLBpb9TXx22l7U6hkCbUOGWrl3cuSgPlkz38.step: refused": SPLIT,
    "step/prusa3d+Original-Prusa-MINI/MINI-fsenzor-box.step: refused": SPLIT,
    "step/tx-code+AnalysisSitus/80841-328415-Kollektor2-lathe.step: refused": SPLIT,
}
