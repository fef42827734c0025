"""Write a mended copy of tables whose findings say how. `fixing.fix` is the way in."""
