"""Study recipes: one small file that says how a folder of trials becomes a dataset."""
