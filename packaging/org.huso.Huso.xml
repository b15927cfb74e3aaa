<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-edf">
    <comment>EDF or BDF recording</comment>
    <comment xml:lang="es">Registro EDF o BDF</comment>
    <glob pattern="*.edf"/>
    <glob pattern="*.bdf"/>
  </mime-type>
</mime-info>
