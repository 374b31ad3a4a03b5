"""The paper's statements and experiments, stated through the layers below."""
