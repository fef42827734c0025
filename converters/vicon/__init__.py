"""Plug-in Gait and CGM outputs as a Recording, whether a C3D file or a Nexus export held them."""
