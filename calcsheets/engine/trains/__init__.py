"""Trains of constant axle forces that cross a simply supported span. Time is 0 as the first axle enters."""
