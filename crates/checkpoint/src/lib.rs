//! A durable store of finished work units.
