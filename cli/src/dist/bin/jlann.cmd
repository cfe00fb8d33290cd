@echo off
rem Runs the jlann command on Java 21 or later, from JAVA_HOME or the PATH. JAVA_OPTS is passed on to Java.
setlocal
set "JLANN_JAVA=java"
if defined JAVA_HOME set "JLANN_JAVA=%JAVA_HOME%\bin\java"
"%JLANN_JAVA%" "@%~dp0..\conf\jvm.options" %JAVA_OPTS% -cp "%~dp0..\lib\*" io.github.jlann.cli.Main %*
exit /b %ERRORLEVEL%
