"""Members that bend from the first load: beams, beam-columns, imperfect columns and impact."""
