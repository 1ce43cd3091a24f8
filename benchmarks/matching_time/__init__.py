"""The accuracy and the speed of `complexity`."""
