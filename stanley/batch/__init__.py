"""Surveys of many series (docs/batch.md).

The process that hands out the cases imports no Sage, which would delay every worker. So only
``guard``, ``solve``, ``many`` and ``audit`` import the rest of ``stanley`` at their top.
"""
