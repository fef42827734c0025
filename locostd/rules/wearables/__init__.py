"""The rules for wearable tables: their values, their causes of fault, and each other."""
